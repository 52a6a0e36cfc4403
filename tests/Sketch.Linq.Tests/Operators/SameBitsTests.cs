using System.IO.Hashing;
using System.Reactive.Linq;
using System.Text;
using CsCheck;
using Sketch.Linq.Hashing;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches.F2;
using Sketch.Linq.Vectors;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Operators;

/// <summary>The same keys give the same bits, whatever the source, order, partitioning or vector width.</summary>
[Trait(Traits.Category, Traits.Kernel)]
public class SameBitsTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(513)]
    [InlineData(5000)]
    [InlineData(300_000)]
    public async Task Every_source_and_order_agrees(int count)
    {
        long[] keys = Streams.Zipf(count, keys: 200_000, exponent: 0.9);
        await AllAgree(keys);
        await AllAgree([.. keys.Select(key => (int)-key)]);
        await AllAgree([.. keys.Select(key => ulong.MaxValue - (ulong)key)]);
        await AllAgree([.. keys.Select(key => key % 9 == 0 ? $"é{key}" : new string('k', (int)(key % 40)) + key)]);
        await AllAgree([.. keys.Select(key => ((int)key, $"{key % 1000}"))]);
    }

    // These figures are the same in every process and on every machine, which is what lets sketches merge.
    [Fact]
    public void Estimates_keep_their_bits()
    {
        long[] ids = Streams.Sequential(1_000_000);
        (ids.EstimateDistinct().Value, ids.EstimateF2().Value).Should().Be((1003302.8198449312, 989_898));
    }

    [Fact]
    public void Reading_an_estimate_changes_no_later_one() => Gen.Select(Gen.Int[0, 400].Array[1, 2000], Gen.Long[1, 50]).ForAll(input =>
    {
        (int[] keys, long every) = input;
        keys.Running(every).EstimateDistinct(0.2).Last().Should().Be(keys.EstimateDistinct(0.2));
        keys.Running(every).EstimateF2(0.5).Last().Should().Be(keys.EstimateF2(0.5));
        keys.Running(every).ApproxCount(0.3).Last().Should().Be(keys.ApproxCount(0.3));
    });

    [Fact]
    public void Every_lane_width_equals_the_scalar_map_at_every_length_and_alignment()
    {
        ulong[] input = [.. Streams.Random(64).Select(value => (ulong)value)];
        AllWidths<SplitMix>(input, value => SplitMix.Hash(value, 12345), 12345, 0);
        AllWidths<RowSlot>(input, value => RowSlot.Of(value, RowSlot.MultiplierOf(2), 7573), RowSlot.MultiplierOf(2), 7573);
    }

    [Fact]
    public void Blocks_of_keys_equal_single_keys_at_every_length_and_alignment()
    {
        long[] values = Streams.Random(64);
        Check(values);
        Check([.. values.Select(value => (ulong)value)]);
        Check([.. values.Select(value => (int)value)]);
        Check([.. values.Select(value => (sbyte)value)]);
        Check([.. values.Select(value => (double)value)]);
        Check([.. values.Select(value => new Guid((int)value, 1, 2, BitConverter.GetBytes(value)))]);
        Check([.. values.Select((value, i) => i % 11 == 0 ? null : new string(i % 7 == 0 ? 'é' : 'a', i * i / 10) + (value % 100))]);
        Check([.. values.Select((value, i) => (value, new string('a', i * i / 10)))]);

        static void Check<T>(T[] keys)
        {
            var hasher = new KeyHasher<T>(DefaultEncoder<T>.Get(), 99);
            EverySlice(keys, hasher.Hash, (slice, target) => hasher.HashBlock(slice.Span, target.Span));
        }
    }

    [Fact]
    public void Narrowing_finds_a_wide_character_anywhere_and_writes_nothing_beyond_the_text()
    {
        for (int length = 0; length <= 70; length++)
        {
            for (int offset = 0; offset < 4; offset++)
            {
                char[] text = [.. Enumerable.Range(0, offset + length + 8).Select(
                    i => i < offset || i >= offset + length ? 'é' : (char)('!' + i))];
                byte[] bytes = new byte[text.Length];
                AsciiText.TryNarrow(text.AsSpan(offset, length), bytes.AsSpan(offset)).Should().BeTrue();
                bytes.Should().Equal(text.Select(c => c == 'é' ? (byte)0 : (byte)c));

                foreach (int at in Enumerable.Range(offset, length))
                {
                    char[] wide = [.. text];
                    wide[at] = at % 2 == 0 ? '\u0080' : '\u0141';
                    AsciiText.TryNarrow(wide.AsSpan(offset, length), bytes).Should().BeFalse();
                }
            }
        }
    }

    [Fact]
    public void Short_inputs_hash_as_the_library_hashes_them()
    {
        var random = new Random(1);
        foreach ((int length, ulong seed) in Enumerable.Range(0, 140).SelectMany(
            length => new[] { 0UL, 1UL, (ulong)random.NextInt64() * 3 }.Select(seed => (length, seed))))
        {
            byte[] bytes = new byte[length + (length % 5)];
            random.NextBytes(bytes);
            new KeyHash(seed).OfBytes(bytes.AsSpan(length % 5)).Should().Be(XxHash3.HashToUInt64(bytes.AsSpan(length % 5), (long)seed));

            // Plain ASCII, and then each kind of wide character at each position.
            string ascii = new(random.GetItems("\0az09 ~\u007F".AsSpan(), length));
            var hasher = new KeyHasher<string>(DefaultEncoder<string>.Get(), seed);
            string[] texts = [ascii, .. Enumerable.Range(0, length).SelectMany(
                at => "\u0080\u0141\u8041".Select(wide => $"{ascii[..at]}{wide}{ascii[(at + 1)..]}"))];
            Assert.Equal(texts.Select(text => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text), (long)seed)), texts.Select(hasher.Hash));
        }
    }

    [Fact]
    public void Long_runs_equal_single_items_as_hot_keys_come_rest_and_return()
    {
        long[] keys = [.. Streams.Zipf(600_000, 50_000), .. Streams.Random(4_600_000),
            .. Streams.Zipf(600_000, 50_000, seed: 2).Select(key => -key)];
        keys.EstimateF2(0.2).Should().Be(keys.Running(long.MaxValue).EstimateF2(0.2).Single());
        new[] { keys.EstimateDistinct(), keys.Lazy().EstimateDistinct() }.Should()
            .AllBeEquivalentTo(keys.Running(long.MaxValue).EstimateDistinct().Single());
    }

    private static async Task AllAgree<T>(T[] keys)
    {
        T[] shuffled = [.. keys];
        new Random(1).Shuffle(shuffled);
        new[]
        {
            keys.ToList().EstimateDistinct(), keys.AsSpan().EstimateDistinct(), keys.AsSpan().EstimateDistinct(k => k),
            keys.Lazy().EstimateDistinct(),
            shuffled.EstimateDistinct(k => k), keys.AsParallel().WithDegreeOfParallelism(3).EstimateDistinct(),
            keys.Lazy().AsParallel().EstimateDistinct(k => k),
            await keys.ToAsyncEnumerable().EstimateDistinctAsync(), await Push(keys).EstimateDistinct(),
            keys.Running(long.MaxValue).EstimateDistinct().SingleOrDefault(Estimate.Exact(0)),
        }.Distinct().Should().Equal(keys.EstimateDistinct());
        new[]
        {
            keys.ToList().EstimateF2(), keys.AsSpan().EstimateF2(), keys.AsSpan().EstimateF2(k => k, _ => 1), keys.Lazy().EstimateF2(),
            shuffled.EstimateF2(k => k),
            keys.AsParallel().WithDegreeOfParallelism(3).EstimateF2(), keys.AsParallel().EstimateF2(k => k, _ => -1),
            await keys.ToAsyncEnumerable().EstimateF2Async(),
            await Push(keys).EstimateF2(), keys.Running(long.MaxValue).EstimateF2().SingleOrDefault(Estimate.Exact(0)),
        }.Distinct().Should().Equal(keys.EstimateF2());
        new[] { keys.AsParallel().WithDegreeOfParallelism(3).EstimateProfile(), await keys.ToAsyncEnumerable().EstimateProfileAsync(k => k),
            await Push(shuffled).EstimateProfile() }
            .Distinct().Should().Equal(keys.EstimateProfile());
        new[] { keys.Lazy().ApproxCount(), await keys.ToAsyncEnumerable().ApproxCountAsync(_ => true), await Push(keys).ApproxCount() }
            .Distinct().Should().Equal(keys.ApproxCount());
    }

    private static IObservable<T> Push<T>(T[] items) => Observable.Create<T>(observer =>
    {
        Array.ForEach(items, observer.OnNext);
        observer.OnCompleted();
        return () => { };
    });

    private static void AllWidths<TMap>(ulong[] input, Func<ulong, ulong> scalar, ulong first, ulong second)
        where TMap : struct, ILaneMap
    {
        Check<Lanes512>();
        Check<Lanes256>();
        Check<Lanes128>();
        Check<Lanes64>();

        void Check<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            EverySlice(input, scalar, (slice, target) => LaneLoop.Map<TMap, TLanes>(slice.Span, target.Span, first, second));

            // Each result in turn is the limit, which gives every pattern of kept lanes, and the case of equality.
            foreach ((ulong limit, int length) in input.Select(scalar).SelectMany(
                limit => Enumerable.Range(0, input.Length - 3).Select(length => (limit, length))))
            {
                ulong[] memory = [.. input];
                Span<ulong> slice = memory.AsSpan(length % 4, length);
                ulong[] expected = [.. slice.ToArray().Select(scalar).Where(result => result <= limit)];
                Assert.Equal(expected, slice[..LaneLoop.Map<TMap, TLanes>(slice, slice, first, second, limit)]);
                Assert.Equal(input[((length % 4) + length)..], memory[((length % 4) + length)..]);
            }
        }
    }

    // Also checks that nothing is written outside the slice.
    private static void EverySlice<T>(T[] input, Func<T, ulong> scalar, Action<ReadOnlyMemory<T>, Memory<ulong>> block)
    {
        ulong[] all = [.. input.Select(scalar)];
        for (int offset = 0; offset < 9; offset++)
        {
            for (int length = 0; offset + length <= input.Length; length++)
            {
                ulong[] actual = new ulong[input.Length];
                block(input.AsMemory(offset, length), actual.AsMemory(offset));
                Assert.Equal(all.Select((hash, i) => i >= offset && i < offset + length ? hash : 0), actual);
            }
        }
    }
}
