using CsCheck;
using Sketch.Linq.Calendars;
using Sketch.Linq.Execution;
using Sketch.Linq.Passes;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Measures;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>A time, and the item that was stamped with it, if it isn't a timer's.</summary>
internal readonly record struct Arrival(long Ticks, long WallTicks, Item? Item);

/// <summary>A random shape with what arrives at it, driven by hand so that a test can stop it between any two calls.</summary>
internal sealed record ScriptedQuery(string Name, Shape<Item> Shape, Arrival[] Script, bool GoesIdle, bool HasPartitions)
{
    private const long Millisecond = TimeSpan.TicksPerMillisecond;

    private static readonly TimeZoneInfo Berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
    private static readonly long Begin = new DateTimeOffset(2024, 3, 30, 22, 50, 0, TimeSpan.Zero).UtcTicks;

    // One more joins later, and some items are repeats.
    private static readonly Partitioning<Item> Partitions = new(item => item.Key % (item.Id < 99 ? 2 : 3), [0, 1], item => item.Id / 2);

    public static Gen<ScriptedQuery> Any { get; } = Gen.Select(Gen.Int[0, 7], Gen.Int[1, 4], Gen.Int).Select(Draw);

    public override string ToString() => Name;

    public Run<TValue> Start<TValue>(Measure<Item, TValue> measure, long ticks = 0, long wallTicks = 0, byte[]? from = null)
    {
        var clock = new MovingClock(ticks, Begin + wallTicks);
        Pass<Item, TValue> pass = HasPartitions ? Shape.NewPass(measure, new(Partitions)) : Shape.NewPass(measure);
        var header = new StateHeader(Shape.StoredName(), Shape.Grid, measure.Outline());
        if (from is not null)
        {
            header.Load(from, pass.Load);
        }

        pass.Begin(clock);
        return new(pass, header, clock);
    }

    private static ScriptedQuery Draw(int kind, int panes, int seed)
    {
        var random = new Random(seed);
        TimeSpan step = TimeSpan.FromSeconds(7 * random.Next(1, 9));
        TimeWindows by = (random.Next(10) switch
        {
            0 => TimeWindows.Days(Berlin, panes, 1),
            1 => TimeWindows.Hours(Berlin, panes, 1).StartingAt(new(2024, 1, 1, 0, 3, 0)),
            2 => TimeWindows.Hours(Berlin).Cumulative(TimeWindows.Days(Berlin)),
            3 => TimeWindows.Of(step).Cumulative(),
            4 => TimeWindows.Of(step).Cumulative(TimeWindows.Of(panes * step)),
            _ => TimeWindows.Of(panes * step, step),
        }).WithIncludeEmpty(random.Next(2) == 0);
        Shape<Item> shape = kind switch
        {
            0 => CountedShape<Item>.Running(5 * panes),
            1 => CountedShape<Item>.Rolling(9 * panes, 9),
            2 => CountedShape<Item>.Running(step),
            3 => CountedShape<Item>.Rolling(panes * step, step),
            4 => CalendarShape<Item>.ByClock(by),
            5 => ByEventTime(by with { AllowedLateness = random.Next(4) == 0 ? Timeout.InfiniteTimeSpan : random.Next(3) * step }),
            6 => CalendarShape<Item>.ByEventTime(item => item.Time, panes * step, step, random.Next(3) * step),
            _ => ByEventTime(by with { IdleTimeout = step, ReportEvery = 3 * step }),
        };

        List<Arrival> script = [];
        (long now, long skew, bool isFast) = (0, 0, false);
        for (int id = 0, count = random.Next(250); id < count; id++)
        {
            now += 7 * TimeSpan.TicksPerSecond * (random.Next(40) == 0 ? 30 : random.Next(3) / 2);
            skew -= kind == 4 && random.Next(60) == 0 ? 301 * TimeSpan.TicksPerSecond : 0;
            isFast ^= kind != 6 && random.Next(80) == 0;

            // An item that was stamped just before an edge, and dealt with after the timer.
            long stamp = now + (random.Next(4) == 0 ? -5 * Millisecond : 5 * Millisecond);
            var time = new DateTimeOffset(Begin + now, TimeSpan.Zero).AddSeconds(isFast ? 700 : -random.Next(20));
            script.Add(new(now + (5 * Millisecond), now + skew + (5 * Millisecond), null));
            script.Add(new(stamp, stamp + skew, new(id, random.Next(300), random.Next(10), time)));
        }

        return new($"{shape.StoredName()}, {by}, seed {seed}", shape, [.. script], GoesIdle: kind == 7, HasPartitions: seed % 3 == 0);

        static Shape<Item> ByEventTime(TimeWindows by) => CalendarShape<Item>.ByEventTime(item => item.Time, by, hasTimer: true);
    }

    public sealed class Run<TValue>(Pass<Item, TValue> pass, StateHeader header, MovingClock clock)
    {
        /// <summary>The first arrival that has not been dealt with whole.</summary>
        public int Next { get; set; }

        /// <summary>The result that was last given as text.</summary>
        public Emission<TValue> Last { get; private set; }

        /// <summary>Plays the script up to an arrival. A consumer that leaves does so at a result, which it must then take back.</summary>
        public IEnumerable<string> Play(Arrival[] script, int end, bool completes)
        {
            foreach (string result in Waiting())
            {
                yield return result;
            }

            while (Next < end)
            {
                Arrival arrival = script[Next];
                pass.Advance(clock.MoveTo(arrival), isIdle: arrival.Item is null);
                foreach (string result in Waiting())
                {
                    yield return result;
                }

                _ = arrival.Item is Item item && pass.Add(item);
                Next++;
                foreach (string result in Waiting())
                {
                    yield return result;
                }
            }

            if (completes)
            {
                pass.Complete();
                foreach (string result in Waiting())
                {
                    yield return result;
                }
            }
        }

        public (byte[] Bytes, long Ticks, long WallTicks) Stop(bool isResultHeld)
        {
            if (isResultHeld)
            {
                pass.Untake();
            }

            return (header.Write(pass.Write), clock.Ticks, clock.WallTicks - Begin);
        }

        private IEnumerable<string> Waiting()
        {
            while (pass.TryTake(out Emission<TValue> result))
            {
                Last = result;
                yield return $"{(result.Start, result.End, result.IsPartial, result.LateItems, result.EarlyItems, result.Value)}";
            }
        }
    }

    /// <summary>Moves a tick between any two readings.</summary>
    public sealed class MovingClock(long ticks, long wallTicks) : Clock(isSystem: false)
    {
        private readonly long _started = ticks;
        private int _readings;

        public long Ticks { get; private set; } = ticks;

        public long WallTicks { get; private set; } = wallTicks;

        public override TimeSpan Elapsed => new(Ticks - _started + _readings++);

        public override DateTimeOffset UtcNow => new(WallTicks + _readings++, TimeSpan.Zero);

        public Moment MoveTo(Arrival arrival)
        {
            (Ticks, WallTicks, _readings) = arrival.Ticks >= Ticks ? (arrival.Ticks, Begin + arrival.WallTicks, 0) : (Ticks, WallTicks, 0);
            return new(new(arrival.Ticks - _started), Begin + arrival.WallTicks);
        }
    }
}
