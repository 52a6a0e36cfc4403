namespace Sketch.Linq.Tests.Aggregates;

public class LastingResultTests
{
    private static readonly int[] Items = [1, 2, 3, 4];

    [Fact]
    public void A_result_that_shares_a_list_with_the_state_never_changes()
    {
        Check(() => (0, new List<int>()), state => state.Item2, state => state, result => result.Item2);
        Check(() => (0, new List<int>()), state => state.Item2, state => state.Item2, result => result);
        Check(() => (0, new List<int>()), state => state.Item2, state => (object)state, result => (((int, List<int>))result).Item2);
        Check(() => new Bag([]), state => state.Items, state => state, result => result.Items);
        Check(() => new Box([]), state => state.Items, state => state.Items, result => result);
        Check(() => new Box([]), state => state.Items, state => new { All = state.Items.AsReadOnly() }, result => result.All);
        Check(() => new List<int>(), state => state, state => (state.Count, state), result => result.state);
    }

    [Fact]
    public void A_result_that_shares_nothing_costs_no_merge()
    {
        Unmerged(set => set.Count).Should().Equal(Items);
        Unmerged(set => string.Concat(set)).Should().Equal("1", "12", "123", "1234");
        Unmerged(set => new HashSet<string>(set)).Select(set => set.Count).Should().Equal(Items);

        static List<TValue> Unmerged<TValue>(Func<HashSet<string>, TValue> read) =>
        [
            .. Items.Running().Measure(w => w.Aggregate(
                () => new HashSet<string>(), (set, item) => [.. set, $"{item}"], (_, _) => throw new InvalidOperationException(), read)),
        ];
    }

    private static void Check<TState, TValue>(
        Func<TState> seed, Func<TState, List<int>> listOf, Func<TState, TValue> read, Func<TValue, IEnumerable<int>> itemsOf)
    {
        Measure<int, TValue> measure = new MeasureBuilder<int>().Aggregate(
            seed, (state, item) => With(state, [item]), (first, second) => With(first, listOf(second)), read);
        Summary<int, TValue> summary = measure.NewSummary();
        LiveMeasure<int, TValue> live = measure.ToLive();
        TimeWindows days = TimeWindows.Days(TimeZoneInfo.Utc).Cumulative();
        IEnumerable<TValue>[] shapes =
        [
            Items.Running().Measure(_ => measure),
            Items.Rolling(4, 1).Measure(_ => measure).Select(window => window.Value),
            Items.Rolling(item => DateTimeOffset.UnixEpoch.AddDays(item), days).Measure(_ => measure).Select(window => window.Value),
            AfterEach(summary.Add, () => summary.Value),
            AfterEach(live.Add, () => live.Read().Value),
        ];
        shapes.Should().AllSatisfy(results =>
            results.ToList().Select(result => string.Concat(itemsOf(result).Order())).Should().Equal("1", "12", "123", "1234"));

        TState With(TState state, List<int> more)
        {
            listOf(state).AddRange(more);
            return state;
        }

        static IEnumerable<TValue> AfterEach(Action<int> add, Func<TValue> result)
        {
            foreach (int item in Items)
            {
                add(item);
                yield return result();
            }
        }
    }

    private readonly record struct Bag(List<int> Items);

    private sealed record Box(List<int> Items);
}
