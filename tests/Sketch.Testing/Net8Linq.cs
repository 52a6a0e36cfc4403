using System.Numerics;

namespace Sketch.Testing;

/// <summary>The LINQ operators that the tests use and .NET 8 lacks. Only a build for that has this file.</summary>
public static class Net8Linq
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> source) => source.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(
        this IEnumerable<T> source, Func<T, TKey> keySelector, IEqualityComparer<TKey>? comparer = null) =>
        source.GroupBy(keySelector, (key, items) => KeyValuePair.Create(key, items.Count()), comparer);

    public static IEnumerable<KeyValuePair<TKey, TSum>> AggregateBy<T, TKey, TSum>(
        this IEnumerable<T> source, Func<T, TKey> keySelector, TSum seed, Func<TSum, T, TSum> func) =>
        source.GroupBy(keySelector, (key, items) => KeyValuePair.Create(key, items.Aggregate(seed, func)));

    extension(Enumerable)
    {
        public static IEnumerable<T> InfiniteSequence<T>(T start, T step)
            where T : IAdditionOperators<T, T, T>
        {
            for (; ; start += step)
            {
                yield return start;
            }
        }
    }
}
