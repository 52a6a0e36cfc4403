using CsCheck;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Live;
using Sketch.Linq.Tests.Measures;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>Properties of the stored state that hold for every measure in every shape.</summary>
public class AnyStateTests
{
    private (int Tried, int Loaded) _mutants;

    [Fact]
    public void Every_state_that_is_written_loads_and_goes_on_as_an_unbroken_run_does() =>
        Gen.Select(RandomMeasure.Any, ScriptedQuery.Any, Gen.Int).ForAll(
            input =>
            {
                (RandomMeasure drawn, ScriptedQuery query, int seed) = input;
                (Measure<Item, string> measure, var random, Arrival[] script) = (drawn.Build(new()), new Random(seed), query.Script);
                List<string> results = [];
                ScriptedQuery.Run<string> run = query.Start(measure);
                while (run.Next < script.Length)
                {
                    int most = random.Next(1, 6);
                    int end = Math.Min(script.Length, run.Next + random.Next(40));
                    string[] taken = [.. run.Play(script, end, completes: false).Take(most)];
                    results.AddRange(taken.Take(most - 1));
                    ((byte[] bytes, long ticks, long wall), int next) = (run.Stop(isResultHeld: taken.Length == most), run.Next);
                    (run = query.Start(measure, ticks, wall, bytes)).Next = next;
                }

                results.AddRange(run.Play(script, script.Length, completes: true));

                // The timers of idleness and of reports start afresh.
                if (!query.GoesIdle)
                {
                    results.Should().Equal(query.Start(measure).Play(script, script.Length, completes: true));
                }
            },
            cases: 400);

    [Fact]
    public void A_mutated_checkpoint_is_refused_or_runs_and_writes_states_that_load()
    {
        Gen.Select(RandomMeasure.Any, ScriptedQuery.Any, Gen.Int).ForAll(
            input => TryMutants(input.Item1.Build(new()), input.Item2, new(input.Item3), mostResults: 30), cases: 200);
        ShouldHaveMetBothOutcomes();
    }

    // Counts are cheap enough to be run to their end. The script has one gap to fill, and mutations can open a few more.
    [Fact]
    public void A_mutated_checkpoint_gives_a_bounded_number_of_windows()
    {
        Gen.Select(ScriptedQuery.Any, Gen.Int).ForAll(
            input => TryMutants(new MeasureBuilder<Item>().Count(), input.Item1, new(input.Item2), mostResults: 500_000)
                .Should().BeLessThan(500_000),
            cases: 150);
        ShouldHaveMetBothOutcomes();
    }

    [Fact]
    public void A_mutated_live_object_is_refused_or_runs_and_writes_states_that_load()
    {
        TimeWindows by = TimeWindows.Of(TimeSpan.FromMinutes(3), TimeSpan.FromMinutes(1));
        Gen.Select(RandomMeasure.Any, RandomMeasure.Items, Gen.Int).ForAll(input =>
        {
            (RandomMeasure drawn, Item[] items, int seed) = input;
            (Measure<Item, string> measure, var clock) = (drawn.Build(new()), new SettableClock());
            LiveMeasure<Item, string> first = measure.ToLive(by, clock);
            Array.ForEach(items, item => first.Add(item with { Id = clock.Seconds = item.Id / 2 }));
            ForMutants(first.ToBytes(), new(seed), bytes =>
            {
                LiveMeasure<Item, string> live = measure.ToLive(by, clock);
                live.Merge(bytes);
                return () =>
                {
                    Array.ForEach(items[..(items.Length / 20)], live.Add);
                    measure.ToLive(by, clock).Merge(live.ToBytes());
                    _ = live.Read();
                };
            });
        });
        ShouldHaveMetBothOutcomes();
    }

    [Fact]
    public void A_mutated_summary_is_refused_or_runs_and_writes_states_that_load()
    {
        Gen.Select(RandomMeasure.Any, RandomMeasure.Items, Gen.Int).ForAll(input =>
        {
            (RandomMeasure drawn, Item[] items, int seed) = input;
            Measure<Item, string> measure = drawn.Build(new());
            ForMutants(items.Measure(_ => measure.ToSummary()).ToBytes(), new(seed), bytes =>
            {
                Summary<Item, string> summary = measure.LoadSummary(bytes);
                return () =>
                {
                    summary.AddRange(items[..(items.Length / 20)]);
                    _ = measure.LoadSummary(summary.ToBytes()).Value;
                };
            });
        });
        ShouldHaveMetBothOutcomes();
    }

    [Fact]
    public void Stored_steps_that_overflow_among_themselves_are_damaged()
    {
        TimeWindows by = TimeWindows.Of(TimeSpan.FromMinutes(3), TimeSpan.FromMinutes(1));
        var clock = new SettableClock();
        long now = by.Grid.StepOf(clock.GetUtcNow().UtcTicks);
        LiveMeasure<int, long> live = new MeasureBuilder<int>().Count().ToLive(by, clock);

        // Steps from far ahead join the current one, so even an empty object has to add them up.
        Forged.ShouldRefuse(() => live.Merge(Full(now + 1000, now + 1001)), "steps add up");
        live.Add(1);
        Forged.ShouldRefuse(() => live.Merge(Full(now - 1, now)), "steps add up");
        Assert.Throws<OverflowException>(() => live.Merge(Full(now - 1)));
        live.Read().Value.Should().Be(1);

        byte[] Full(params long[] steps) => StateWriter.Write($"live, {by.StoredName()}: count", writer =>
        {
            writer.Number(steps.Length);
            foreach (long step in steps)
            {
                writer.Signed(step);
                writer.Number(long.MaxValue);
            }
        });
    }

    [Fact]
    public void An_average_that_no_numbers_can_have_is_damaged()
    {
        Measure<decimal, decimal?> mean = new MeasureBuilder<decimal>().Average(x => x);
        byte[] bytes = new[] { decimal.MaxValue, decimal.MaxValue }.Measure(_ => mean.ToSummary()).ToBytes();
        mean.LoadSummary(bytes).Value.Should().Be(decimal.MaxValue);

        // The count is the last byte before the checksum.
        Forged.ShouldRefuse(() => mean.LoadSummary(Forged.Sealed([.. bytes[..^5], 1])), "average is larger");
    }

    [Fact]
    public void An_overflow_in_a_format_of_the_user_comes_through()
    {
        StateFormat<int> format = new("mine", _ => [], _ => throw new OverflowException("mine"));
        Measure<int, int> sum = new MeasureBuilder<int>().Aggregate(() => 0, (a, b) => a + b, (a, b) => a + b, a => a, format);
        LiveMeasure<int, int> live = sum.ToLive();
        live.Add(1);
        Assert.Throws<OverflowException>(() => live.Merge(live.ToBytes())).Message.Should().Be("mine");
    }

    private int TryMutants<TValue>(Measure<Item, TValue> measure, ScriptedQuery query, Random random, int mostResults)
    {
        (ScriptedQuery.Run<TValue> first, int half, int most) = (query.Start(measure), query.Script.Length / 2, 0);
        _ = first.Play(query.Script, half, completes: false).Count();
        (byte[] saved, long ticks, long wall) = first.Stop(isResultHeld: false);
        ForMutants(saved, random, bytes =>
        {
            ScriptedQuery.Run<TValue> run = query.Start(measure, ticks, wall, bytes);
            return () =>
            {
                run.Next = half;
                int count = run.Play(query.Script, Math.Min(half + 40, query.Script.Length), completes: false).Take(mostResults).Count();
                (byte[] again, long later, long laterWall) = run.Stop(isResultHeld: count == mostResults);
                most = Math.Max(most, count + query.Start(measure, later, laterWall, again).Play([], 0, true).Take(mostResults).Count());
            };
        });
        return most;
    }

    // The header and the checksum stay valid. Loading never overflows, but a count that a mutation has put near the limit may do so
    // afterwards, as a true one would.
    private void ForMutants(byte[] saved, Random random, Func<byte[], Action> load)
    {
        int start = saved.Length - sizeof(uint) - StateReader.Open(saved, out _).Bytes.Remaining;
        for (int i = 0; i < 40; i++, _mutants.Tried++)
        {
            byte[] bytes = Forged.Sealed([.. saved[..start], .. FuzzTest.Mutate(saved[start..^4], random, head: 60)]);
            Action? run = null;
            Exception? error = Record.Exception(() => (run = load(bytes))());
            _mutants.Loaded += run is null ? 0 : 1;
            if (run is null ? error is not InvalidDataException : error is not (null or OverflowException))
            {
                Assert.Fail($"{Convert.ToHexString(bytes)}: {error}");
            }
        }
    }

    private void ShouldHaveMetBothOutcomes() => _mutants.Loaded.Should().BeInRange(_mutants.Tried / 50, _mutants.Tried * 49 / 50);
}
