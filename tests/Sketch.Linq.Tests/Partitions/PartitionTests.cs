using System.Reactive.Linq;
using CsCheck;
using Sketch.Linq.Tests.Measures;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Partitions;

public class PartitionTests
{
    private static readonly TimeWindows Tens = TimeWindows.Of(TimeSpan.FromSeconds(10));

    private byte[]? _saved;

    [Fact]
    public void Any_interleaving_with_restarts_and_rewinds_gives_the_windows_of_the_sorted_whole() =>
        Gen.Select(RandomMeasure.WithOracle, RandomMeasure.Items, Gen.Int[1, 5], Gen.Int[1, 4], Gen.Int).ForAll(
            input =>
            {
                (RandomMeasure measure, Item[] items, int count, int panes, int seed) = input;
                var random = new Random(seed);
                int[] ids = [.. new[] { 0, 1, -7, int.MaxValue, 9999 }[..count]];
                Row[] sorted = [.. items.OrderBy(item => item.Time).Select((item, at) => new Row(ids[random.Next(count)], 3 * at, item))];
                TimeWindows by = TimeWindows.Of(panes * TimeSpan.FromSeconds(20), TimeSpan.FromSeconds(20)).WithIncludeEmpty(seed % 2 == 0);

                List<WindowResult<DateTimeOffset, string>> windows = [];
                _saved = null;
                for (int restarts = random.Next(5); restarts >= 0; restarts--)
                {
                    IReadOnlyDictionary<int, long> offsets =
                        _saved is null ? new Dictionary<int, long>() : QueryCheckpoint.ReadOffsets(_saved);
                    Row[] log = Interleaved(random, sorted.GroupBy(row => row.Partition).Select(partition =>
                    {
                        long from = offsets.GetValueOrDefault(partition.Key, -1) - (random.Next(2) * random.Next(300));
                        return partition.Where(row => row.Offset > from);
                    }));
                    windows.AddRange(Run(random.Next(3), restarts == 0 ? log : log[..random.Next(log.Length + 1)])
                        .Where(window => restarts == 0 || !window.IsPartial));
                }

                windows.Select(w => (w.Start, w.End, w.Value, w.LateItems)).Should().Equal(
                    sorted.Rolling(row => row.Item.Time, by).Measure(Build).Select(w => (w.Start, w.End, w.Value, 0L)));

                Measure<Row, string> Build(MeasureBuilder<Row> w) => w.Select(row => row.Item, measure.Build);

                IEnumerable<WindowResult<DateTimeOffset, string>> Run(int source, Row[] log) => source switch
                {
                    0 => Resumed(log.Rolling(row => row.Item.Time, by), ids).Measure(Build),
                    1 => Resumed(log.ToAsyncEnumerable().Rolling(row => row.Item.Time, by), ids).Measure(Build).ToBlockingEnumerable(),
                    _ => Resumed(log.ToObservable().Rolling(row => row.Item.Time, by), ids).Measure(Build).ToArray().Wait(),
                };
            },
            cases: 300);

    [Fact]
    public void A_backfill_has_no_late_rows_and_emits_windows_as_the_last_partition_passes_them()
    {
        Row[] log = [.. Enumerable.Range(0, 6000).Select(at => At(at / 500 % 3, (at / 1500 * 500) + (at % 500)))];
        log.Rolling(row => row.Item.Time, Tens).Measure(w => w.Count()).Sum(window => window.LateItems).Should().Be(3920);

        int read = 0;
        var windows = log.Select(row => (read++, row).row).Rolling(row => row.Item.Time, Tens).Partitioned(row => row.Partition, [0, 1, 2])
            .Measure(w => w.Count()).Select(window => (Read: read, window.Value, window.LateItems, window.IsPartial)).ToList();
        windows.Should().HaveCount(200).And.OnlyContain(window => window.Value == 30 && window.LateItems == 0);
        (windows[0].Read, windows.Count(window => window.IsPartial)).Should().Be((1011, 1));
    }

    [Fact]
    public void A_year_of_minutes_may_come_before_the_next_partition() =>
        Enumerable.Range(0, 2).SelectMany(partition => Enumerable.Range(0, 525_600).Select(minute => At(partition, 60 * minute)))
            .Rolling(row => row.Item.Time, TimeSpan.FromMinutes(1)).Partitioned(row => row.Partition, [0, 1]).Measure(w => w.Count())
            .Count(window => window.Value == 2).Should().Be(525_600);

    [Fact]
    public void A_silent_partition_holds_windows_up_to_the_limit_and_is_then_named() =>
        Assert.Throws<InvalidOperationException>(() => Enumerable.Range(0, 1_000_001).Select(step => At(0, 10 * step))
            .Rolling(row => row.Item.Time, Tens).Partitioned(row => row.Partition, [0, 17]).Measure(w => w.Count()).First())
            .Message.Should().Match("*1,000,000 steps*partition 17, which has sent nothing*IdleTimeout*");

    [Fact]
    public void A_partition_that_is_not_listed_joins_and_time_never_goes_back()
    {
        List<Row> late = [];
        new[] { At(0, 25), At(5, 3), At(0, 45), At(5, 22), At(5, 31) }
            .Rolling(row => row.Item.Time, Tens).Partitioned(row => row.Partition, [0]).OnLate(late.Add).Measure(w => w.Count())
            .Select(window => (window.Start.Second, window.Value, window.IsPartial)).Should()
            .Equal((20, 2, false), (30, 1, true), (40, 1, true));
        late.Should().Equal(At(5, 3));
    }

    [Fact]
    public void Offsets_work_in_any_shape_and_a_repeat_is_no_item()
    {
        List<QueryCheckpoint<Row>> saves = [];
        Row[] log = [At(0, 0), At(1, 7), At(1, 7), At(0, 5), At(1, 2)];
        log.Running(2).Checkpoint(null, saves.Add, every: 2).Partitioned(row => row.Partition, [0, 1, 2], row => row.Offset)
            .Measure(w => w.Count()).Should().Equal(2, 3);
        saves.Select(save => (save.Items, save.LastItem)).Should().Equal((2, At(1, 7)), (3, At(0, 5)));
        saves[1].Offsets.Should().Equal(new Dictionary<int, long> { [0] = 5, [1] = 7 })
            .And.Equal(QueryCheckpoint.ReadOffsets(saves[1].Bytes));

        log.Rolling(9).Partitioned(row => row.Partition, [0], row => row.Offset).Measure(w => w.Count()).Single().Value.Should().Be(3);
    }

    [Fact]
    public void A_checkpoint_can_gain_partitions_and_drop_one_but_not_lose_its_offsets()
    {
        _ = new[] { At(0, 1) }.Rolling(row => row.Item.Time, Tens).Checkpoint(null, c => _saved = c.Bytes, 9).Measure(w => w.Count())
            .Count();
        QueryCheckpoint.ReadOffsets(_saved).Should().BeEmpty();
        Finished([At(1, 2), At(0, 15)], 0, 1).Should().BeEmpty();
        Finished([At(0, 25)], 0).Should().Equal(2, 1);
        QueryCheckpoint.ReadOffsets(_saved).Should().Equal(new Dictionary<int, long> { [0] = 25, [1] = 2 });

        Assert.Throws<InvalidDataException>(() => Array.Empty<Row>().Rolling(row => row.Item.Time, Tens)
            .Checkpoint(_saved, _ => { }, 9).Measure(w => w.Count())).Message.Should().Contain("offsetSelector");
        Assert.Throws<InvalidDataException>(() => QueryCheckpoint.ReadOffsets(new MeasureBuilder<int>().Count().NewSummary().ToBytes()));
        Assert.Throws<InvalidDataException>(() => QueryCheckpoint.ReadOffsets(_saved.AsSpan(..^1)));

        long[] Finished(Row[] log, params int[] ids) =>
            [.. Resumed(log.Rolling(row => row.Item.Time, Tens), ids).Measure(w => w.Count()).Where(w => !w.IsPartial)
                .Select(w => w.Value)];
    }

    [Fact]
    public void Bad_partitions_are_refused_at_the_call_and_too_many_when_they_come()
    {
        var query = Enumerable.Range(0, 10_001).Running();
        int[][] lists = [[], [3, 4, 3], [.. Enumerable.Range(0, 10_001)]];
        lists.Select(list => Assert.Throws<ArgumentException>("partitions", () => query.Partitioned(i => i, list)).Message)
            .Should().Equal(["from 1 to 10,000", "3 is listed twice", "from 1 to 10,000"], (text, part) => text.Contains(part));
        Assert.Throws<ArgumentException>("query", () => query.Partitioned(i => i, [0]).Partitioned(i => i, [0]));
        Assert.Throws<ArgumentException>("query", () => Enumerable.Range(0, 1).PerKey(i => i).Partitioned(i => i, [0]));
        Assert.Throws<InvalidOperationException>(() => query.Partitioned(i => i, [0]).ApproxCount().Last()).Message.Should()
            .Contain("10000");
    }

    [Fact]
    public async Task The_handler_gets_the_late_row_on_every_source_and_the_early_ones_too()
    {
        (List<Row> late, Row[] log) = ([], [At(0, 1), At(0, 12), At(0, 3), At(0, 14)]);
        log.Rolling(row => row.Item.Time, TimeSpan.FromSeconds(10)).OnLate(late.Add).ApproxCount().Sum(w => w.LateItems).Should().Be(1);
        await log.ToAsyncEnumerable().Rolling(row => row.Item.Time, Tens).OnLate(late.Add).ApproxCount().LastAsync();
        await log.ToObservable().Rolling(row => row.Item.Time, Tens).PerKey(row => row.Partition).OnLate(late.Add).ApproxCount();
        late.Should().Equal(log[2], log[2], log[2]);

        List<int> early = [];
        Enumerable.Range(0, 1002).Rolling(i => DateTimeOffset.MaxValue.AddDays(-i), Tens).OnLate(early.Add).ApproxCount()
            .Sum(window => window.EarlyItems).Should().Be(2);
        early.Should().Equal(1000, 1001);

        Assert.Throws<FormatException>(() =>
            log.Rolling(row => row.Item.Time, Tens).OnLate(_ => throw new FormatException()).ApproxCount().Count());
        Assert.Throws<ArgumentException>("query", () => log.Rolling(5).OnLate(late.Add));
        Assert.Throws<ArgumentException>("query", () => log.ToObservable().Rolling(Tens).OnLate(late.Add));
    }

    [Fact]
    public async Task Items_that_share_an_offset_go_to_the_handler_on_every_source_and_in_every_shape()
    {
        Row[] log = [.. Enumerable.Range(0, 1200).Select(at => At(0, at / 3))];
        List<Row> skipped = [];
        long[] counts =
        [
            Skipping(log.Running(2000)).Measure(w => w.Count()).Single(),
            await Skipping(log.ToAsyncEnumerable().Rolling(2000)).Measure(w => w.Count()).Select(window => window.Value).SingleAsync(),
            await Skipping(log.ToObservable().Rolling(row => row.Item.Time, Tens)).Measure(w => w.Count()).Sum(window => window.Value),
        ];
        counts.Should().Equal(400, 400, 400);
        skipped.Should().Equal(Enumerable.Repeat(log.Where((_, at) => at % 3 > 0), 3).SelectMany(rows => rows));

        Assert.Throws<FormatException>(() => Skipping(log.Running()).OnSkipped(_ => throw new FormatException()).ApproxCount().Count());
        skipped.Should().HaveCount(2401, "both handlers run, in their order");
        Assert.Throws<ArgumentException>("query", () => log.Running().OnSkipped(skipped.Add));
        Assert.Throws<ArgumentException>("query", () => log.Running().Partitioned(row => row.Partition, [0]).OnSkipped(skipped.Add));

        EstimateQuery<Row, T> Skipping<T>(EstimateQuery<Row, T> query) =>
            query.Partitioned(row => row.Partition, [0], row => row.Offset).OnSkipped(skipped.Add);
    }

    private static Row At(int partition, int second) => new(partition, second, new(0, 0, 0, DateTimeOffset.UnixEpoch.AddSeconds(second)));

    private static Row[] Interleaved(Random random, IEnumerable<IEnumerable<Row>> partitions)
    {
        (List<Queue<Row[]>> left, List<Row> log, int batch) = ([], [], 1 << random.Next(9));
        left.AddRange(partitions.Select(rows => new Queue<Row[]>(rows.Chunk(batch))));
        while (left.RemoveAll(partition => partition.Count == 0) >= 0 && left.Count > 0)
        {
            log.AddRange(left[random.Next(left.Count)].Dequeue());
        }

        return [.. log];
    }

    private EstimateQuery<Row, T> Resumed<T>(EstimateQuery<Row, T> query, int[] ids) =>
        query.Partitioned(row => row.Partition, ids, row => row.Offset).Checkpoint(_saved, c => _saved = c.Bytes, every: 250);

    private readonly record struct Row(int Partition, long Offset, Item Item);
}
