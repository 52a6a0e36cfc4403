using System.Buffers;
using System.Text;
using static Sketch.Linq.Tests.Keys.BufferRecipes;

namespace Sketch.Linq.Tests.Keys;

public class BufferKeyTests
{
    private static Dictionary<string, long> Counts => Words.CountBy(word => word).ToDictionary(pair => pair.Key, pair => (long)pair.Value);

    [Fact]
    public void Groups_of_every_kind_of_slice_go_by_content_and_outlive_their_buffer()
    {
        Check(bytes => (ReadOnlyMemory<byte>)bytes);
        Check(bytes => (Memory<byte>)bytes);
        Check(bytes => bytes);
        Check(bytes => (ArraySegment<byte>?)bytes);
        Check(bytes => new ReadOnlySequence<byte>(bytes));
        Check(bytes => Split<byte>(bytes, 1));
        CheckText(chars => (ReadOnlyMemory<char>)chars);
        CheckText(chars => (Memory<char>?)chars);
        CheckText(chars => chars);
        CheckText(chars => Split<char>(chars, 1));
    }

    [Fact]
    public void So_do_slices_inside_tuples_records_and_structs()
    {
        byte[] same = [1];
        Check(bytes => (1, (ReadOnlyMemory<byte>)bytes, same));
        Check(bytes => (1, 2, 3, 4, 5, 6, 7, "8", ((ArraySegment<byte>?)bytes, 9)));
        Check(bytes => Tuple.Create("a", bytes));
        Check(bytes => KeyValuePair.Create(bytes, 1.5));
        Check(bytes => new { Name = bytes, Other = (string?)null });
        Check(bytes => new Client(1, bytes));
        Check<Client>(bytes => new Guest(1, same, bytes));
        Check(bytes => new Plain(bytes));
        Check(bytes => new OwnEquals(bytes));
    }

    [Fact]
    public void The_other_members_of_such_a_group_still_count()
    {
        Client?[] clients = [new(1, Memory("a")), new(2, Memory("a")), new Guest(1, Memory("a"), default), null, new(1, Memory("a"))];
        clients.PerKey(client => client).Measure(w => w.Count()).Values.Should().Equal(2, 1, 1, 1);
    }

    [Fact]
    public void With_a_comparer_slices_and_arrays_are_copied_unless_it_tells_the_copy_apart()
    {
        Check(bytes => bytes, EqualityComparer<ArraySegment<byte>>.Create((a, b) => a.SequenceEqual(b), key => key.Count));
        Check(bytes => bytes.Array!, EqualityComparer<byte[]>.Create((a, b) => a!.SequenceEqual(b!), key => key[0]));
        Reused().PerKey(bytes => bytes, EqualityComparer<ArraySegment<byte>>.Default).Measure(w => w.Count()).Should().HaveCount(2);
    }

    [Fact]
    public void Arrays_go_by_reference_as_in_GroupBy() =>
        Words.PerKey(Encoding.UTF8.GetBytes).Measure(w => w.Count()).Should().HaveCount(Words.Length);

    [Fact]
    public void A_slice_that_is_too_deep_in_a_group_is_refused()
    {
        Link? chain = Enumerable.Range(0, 20).Aggregate(default(Link), (next, _) => new(Memory("a"), next));
        FluentActions.Invoking(() => Words.PerKey(_ => chain).Measure(w => w.Count()))
            .Should().Throw<NotSupportedException>().WithMessage("*8 members deep*Link*");
    }

    [Fact]
    public void A_sequence_hashes_as_its_bytes_or_text_wherever_it_is_split()
    {
        const string Text = "a😀é\uD800z";
        byte[] bytes = Encoding.UTF8.GetBytes("a😀é");
        Enumerable.Range(0, Text.Length + 1).Select(at => Hashes.Of(Split(Text.AsMemory(), at)))
            .Should().AllBeEquivalentTo(Hashes.Of(Text));
        Enumerable.Range(0, bytes.Length + 1).Select(at => Hashes.Of(Split<byte>(bytes, at))).Should().AllBeEquivalentTo(Hashes.Of(bytes));
        Hashes.Of((1, Split<byte>(bytes, 2))).Should().Be(Hashes.Of((1, "a😀é")));
        Hashes.Of(default(ReadOnlySequence<byte>)).Should().Be(Hashes.Of(""));
        Enumerable.Range(0, 3).EstimateDistinct(at => Sequence("aab").Slice(at, 1)).Value.Should().Be(2);
        Words.ToRedisHyperLogLog(Sequence).ToBytes().Should().Equal(Words.ToRedisHyperLogLog().ToBytes());
    }

    [Fact]
    public void Kept_sequences_are_copied_and_stored_alone_and_as_members()
    {
        CheckKept(bytes => Split<byte>(bytes, 1), TextOf);
        CheckKept(bytes => (1, new ReadOnlySequence<byte>(bytes)), key => TextOf(key.Item2));

        static void CheckKept<TKey>(Func<ArraySegment<byte>, TKey> keyOf, Func<TKey, string> textOf)
        {
            MeasureBuilder<ArraySegment<byte>> w = new();
            var measure = w.EstimateTopKeys(keyOf, 10)
                .Zip(w.EstimateTopGroups(keyOf, _ => 0, 10), w.ToKeySample(keyOf, key => key.Count()));
            var (keys, groups, sample) = measure.LoadSummary(Reused().Measure(_ => measure.ToSummary()).ToBytes()).Value;
            keys.ToDictionary(top => textOf(top.Key), top => (long)top.Estimate.Value).Should().Equal(Counts);
            groups.Select(top => textOf(top.Key)).Should().BeEquivalentTo(Counts.Keys);
            sample.Keys.ToDictionary(key => textOf(key.Key), key => key.Value).Should().Equal(Counts);
        }
    }

    [Fact]
    public void Sketches_and_states_of_sequences_from_release_1_2_open()
    {
        DistinctSketch<ReadOnlySequence<byte>>.FromBytes(Fixture("sketch")).Estimate.Value.Should().Be(7);
        (Estimate alone, Estimate asMember) = Distinct.LoadSummary(Fixture("distinct")).Value;
        (alone.Value, asMember.Value).Should().Be((7, 7));
        Reopened(Heaviest, "top-keys").ToDictionary(top => TextOf(top.Key), top => (long)top.Estimate.Value).Should().Equal(Counts);
        Reopened(TopGroups, "top-groups").Select(top => TextOf(top.Key)).Should().BeEquivalentTo(Counts.Keys);
        Reopened(Sample, "sample").Keys.ToDictionary(key => TextOf(key.Key), key => key.Value).Should().Equal(Counts);
    }

    [Fact]
    public void Groups_of_one_content_from_release_1_2_are_merged()
    {
        var live = Groups.ToLive();
        live.Merge(Fixture("live"));
        new[] { Reopened(Groups, "groups"), live.Read().Value }.Should().AllSatisfy(groups =>
            groups.ToDictionary(group => TextOf(new(group.Key)), group => group.Value).Should().Equal(Counts));
    }

    [Fact]
    public void A_sliding_window_with_such_groups_resumes_as_an_unbroken_run_and_can_be_saved_again()
    {
        string[] unbroken = Slide(.., null, _ => { });
        byte[] saved = Fixture("sliding");
        Slide(30.., saved, _ => { }).Should().Equal(unbroken[7..]);
        Slide(30..37, saved, bytes => saved = bytes).Should().Equal(unbroken[7..9]);
        Slide(37.., saved, _ => { }).Should().Equal(unbroken[9..]);
    }

    private static TValue Reopened<TValue>(Measure<string, TValue> measure, string fixture) =>
        measure.LoadSummary(measure.LoadSummary(Fixture(fixture)).ToBytes()).Value;

    private static string TextOf(ReadOnlySequence<byte> key) => Encoding.UTF8.GetString(key);

    private static void CheckText<TGroup>(Func<ArraySegment<char>, TGroup> groupOf)
    {
        char[] buffer = new char[4];
        Check(bytes => groupOf(new(buffer, 0, Encoding.UTF8.GetChars(bytes, buffer))));
    }

    private static void Check<TGroup>(Func<ArraySegment<byte>, TGroup> groupOf, IEqualityComparer<TGroup>? comparer = null)
    {
        var measure = new MeasureBuilder<ArraySegment<byte>>().PerKey(groupOf, g => g.Count(), comparer);
        var live = measure.ToLive();
        foreach (ArraySegment<byte> bytes in Reused())
        {
            live.Add(bytes);
        }

        IReadOnlyDictionary<TGroup, long>[] results =
        [
            Reused().PerKey(groupOf, comparer).Measure(w => w.Count()),
            Reused().Measure(_ => measure),
            Reused().Running(7).Measure(_ => measure).Last(),
            Reused().Rolling(60, 5).PerKey(groupOf, comparer).Measure(w => w.Count()).Last().Value,
            live.Read().Value,
        ];
        foreach (IReadOnlyDictionary<TGroup, long> groups in results)
        {
            groups.Count.Should().Be(7);
            Reused().Select(bytes => groups[groupOf(bytes)]).Should().Equal(Words.Select(word => Counts[word]));
        }
    }

    private static IEnumerable<ArraySegment<byte>> Reused()
    {
        byte[] buffer = new byte[4];
        foreach (string word in Words)
        {
            yield return new(buffer, 0, Encoding.UTF8.GetBytes(word, buffer));
            Array.Clear(buffer);
        }
    }

    private static ReadOnlySequence<T> Split<T>(ReadOnlyMemory<T> content, int at)
    {
        var last = new Segment<T>(content[at..], at, null);
        return new(new Segment<T>(content[..at], 0, last), 0, last, content.Length - at);
    }

    private readonly struct Plain(ReadOnlyMemory<byte> name)
    {
        public ReadOnlyMemory<byte> Name { get; } = name;
    }

    private record Client(int Port, ReadOnlyMemory<byte> Name);

    private sealed record Guest(int Port, ReadOnlyMemory<byte> Name, ReadOnlyMemory<byte> Token) : Client(Port, Name);

    private sealed record Link(ReadOnlyMemory<byte> Name, Link? Next);

    private sealed record OwnEquals(ReadOnlyMemory<byte> Name)
    {
        public bool Equals(OwnEquals? other) => other is not null && Name.Span.SequenceEqual(other.Name.Span);

        public override int GetHashCode() => Name.Length;
    }

    private sealed class Segment<T> : ReadOnlySequenceSegment<T>
    {
        public Segment(ReadOnlyMemory<T> content, int start, Segment<T>? next)
        {
            Memory = content;
            RunningIndex = start;
            Next = next;
        }
    }
}
