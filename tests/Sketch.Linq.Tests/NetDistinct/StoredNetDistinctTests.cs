using Sketch.Linq.Sketches.NetDistinct;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Storage;
using Change = (long Key, long Weight);

namespace Sketch.Linq.Tests.NetDistinct;

public class StoredNetDistinctTests
{
    private static readonly NetDistinctPlan Plan = NetDistinctPlan.For(new(0.1, 0.01));

    private static readonly Measure<Change, Estimate> Net =
        new MeasureBuilder<Change>().EstimateNetDistinct(c => c.Key, c => c.Weight, 0.1);

    [Theory]
    [InlineData(0)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(20_000)]
    public void Keys_that_were_stored_can_leave_after_loading(int count)
    {
        Change[] opened = [.. Streams.Sequential(count, first: 0).Select(key => (key, key % 5))];
        Change[] closed = [.. opened.Select(change => (change.Key, -change.Weight))];
        byte[] bytes = Live(opened).ToBytes();
        bytes.Should().Equal(Live(opened.OrderDescending()).ToBytes());

        LiveMeasure<Change, Estimate> loaded = Live([]);
        loaded.Merge(bytes);
        loaded.ToBytes().Should().Equal(bytes);
        loaded.Read().Value.Should().Be(opened.EstimateNetDistinct(c => c.Key, c => c.Weight, 0.1));
        loaded.Merge(Live(closed).ToBytes());
        loaded.Read().Value.Should().Be(Estimate.Exact(0));
    }

    [Fact]
    public void A_sliding_query_resumes_with_the_same_windows()
    {
        Change[] changes = [.. Streams.Zipf(3000, 2000, 0.5).Select((key, i) => (key, i % 3 == 0 ? -2L : 1))];
        List<byte[]> saved = [];
        var all = Windows(changes, null);
        Windows(changes[1300..], saved[0]).Should().Equal(all.Where(window => window.End > 1300));

        WindowEstimate<long>[] Windows(Change[] items, byte[]? from) =>
            [.. items.Rolling(600, 150).Checkpoint(from, c => saved.Add(c.Bytes), 1300)
                .EstimateNetDistinct(c => c.Key, c => c.Weight, 0.1)];
    }

    [Fact]
    public void Weights_that_cancelled_still_count_against_the_limit()
    {
        NetDistinctCounter counter = Plan.Create();
        counter.Add(1, long.MaxValue / 2);
        counter.Add(1, -(long.MaxValue / 2));
        Load(Store(counter)).Invoking(loaded => loaded.Add(2, 2)).Should().Throw<OverflowException>();
    }

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    public void Every_truncation_is_refused_and_a_changed_bit_is_refused_or_another_state(int count)
    {
        NetDistinctCounter counter = Plan.Create();
        Array.ForEach(Streams.Random(count), key => counter.Add((ulong)key, key % 3));
        byte[] bytes = Store(counter);
        for (int i = 0; i < bytes.Length; i++)
        {
            Assert.Throws<InvalidDataException>(() => Load(bytes[..i]));
            byte[] changed = [.. bytes];
            changed[i] ^= (byte)(1 << (i % 8));
            Exception? error = Record.Exception(() => Assert.Equal(changed, Store(Load(changed))));
            Assert.True(error is null or InvalidDataException, $"Byte {i}: {error}");
        }
    }

    [Fact]
    public void Forged_states_are_refused_without_a_large_allocation()
    {
        NetDistinctPlan large = NetDistinctPlan.For(new(0.005, 0.01));
        byte[] oneCell = [1, 1, .. new byte[(Plan.Buckets - 1) / 8]];
        Refuses(large, large.ExactLimit + 1, [], "claim more");
        Refuses(large, 0, [1, 1, .. new byte[100]], "claim more");
        Refuses(Plan, 0, [.. oneCell, .. new byte[8]], "cell is out of range");
        Refuses(Plan, 0, [.. oneCell, 1, .. new byte[100]], "same weights");
        Refuses(Plan, 0, [1, .. new byte[100]], "is empty");
        Refuses(Plan, 2, [.. new byte[8], 10, 4], "absolute weights");

        static void Refuses(NetDistinctPlan plan, long form, byte[] rest, string cause)
        {
            var writer = new ByteWriter();
            Array.ForEach([plan.Buckets, plan.Witnesses, form], writer.Number);
            writer.Bytes(rest);
            Forged.ShouldRefuse(() => Load(writer.Written.ToArray(), plan), cause);
        }
    }

    private static LiveMeasure<Change, Estimate> Live(IEnumerable<Change> changes)
    {
        LiveMeasure<Change, Estimate> live = Net.ToLive();
        changes.ToList().ForEach(live.Add);
        return live;
    }

    private static byte[] Store(NetDistinctCounter counter)
    {
        var writer = new ByteWriter();
        Codecs.Of(Plan).Write(writer, counter);
        return writer.Written.ToArray();
    }

    private static NetDistinctCounter Load(byte[] bytes, NetDistinctPlan? plan = null)
    {
        var reader = new ByteReader(bytes, "stored state");
        NetDistinctCounter counter = Codecs.Of(plan ?? Plan).Read(ref reader);
        reader.RequireEnd();
        return counter;
    }
}
