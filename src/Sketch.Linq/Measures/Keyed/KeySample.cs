namespace Sketch.Linq;

/// <summary>A random sample of the distinct keys, each with a measure of all its items.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
/// <typeparam name="TValue">The type of a key's result.</typeparam>
/// <remarks>It is immutable. Every key has the same chance to be in it, however often it occurred.</remarks>
public sealed class KeySample<TKey, TValue>
{
    private readonly KeyValuePair<TKey, TValue>[] _members;
    private readonly KeyHasher<TKey> _hasher;
    private readonly Sampling _sampling;

    internal KeySample(KeyValuePair<TKey, TValue>[] members, KeyHasher<TKey> hasher, Sampling sampling)
    {
        _members = members;
        _hasher = hasher;
        _sampling = sampling;
    }

    // The estimates need no dictionary, and building one costs more than the rest of a result, so it waits until it is asked for.
    /// <summary>Gets the sampled keys and their results. Null is a key like any other.</summary>
    public IReadOnlyDictionary<TKey, TValue> Keys => LazyInitializer.EnsureInitialized(ref field, () =>
    {
        var keys = new GroupDictionary<TKey, TValue>(new SameHash<TKey>(_hasher), _members.Length);
        Array.ForEach(_members, member => keys.Add(member.Key, member.Value));
        return keys;
    });

    /// <summary>Gets the chance of a key to be in the sample. It is 1 while all keys fit, and the estimates are then exact.</summary>
    public double Rate => _sampling.Rate;

    /// <summary>Estimates the number of distinct keys.</summary>
    /// <returns>The estimate.</returns>
    public Estimate EstimateDistinct() => _sampling.OfCount(_members.Length);

    /// <summary>Estimates the number of distinct keys whose result passes a test, as SQL's <c>HAVING</c> would count them.</summary>
    /// <param name="predicate">Runs once for each sampled key.</param>
    /// <returns>The estimate. The bounds hold however few sampled keys pass, but are wide if few do.</returns>
    /// <example><code>Estimate regulars = users.EstimateDistinct(visits => visits >= 5);</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="predicate"/> is null.</exception>
    public Estimate EstimateDistinct(Func<TValue, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return _sampling.OfCount(_members.Count(member => predicate(member.Value)));
    }

    /// <summary>Estimates the sum of a number over all distinct keys.</summary>
    /// <param name="selector">Gives a key's number, from 0 to <paramref name="max"/>. It runs once for each sampled key.</param>
    /// <param name="max">
    /// The most that the number can be, even for keys that were not sampled. The bounds depend on it, and a lower maximum narrows them.
    /// </param>
    /// <returns>The estimate.</returns>
    /// <example><code>Estimate billed = users.EstimateSum(visits => Math.Min(visits, 10), max: 10);</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="selector"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="max"/> is not above 0, or a number is out of range.</exception>
    public Estimate EstimateSum(Func<TValue, double> selector, double max)
    {
        ArgumentNullException.ThrowIfNull(selector);
        if (max is not (> 0 and <= 1e200))
        {
            throw new ArgumentOutOfRangeException(
                nameof(max), max, "max is the most that one key's number can be, and must be above 0 and at most 1e200.");
        }

        return _sampling.OfSum([.. _members.Select(member => Checked(selector(member.Value)))], max);

        double Checked(double number) => number >= 0 && number <= max ? number : throw new ArgumentOutOfRangeException(
            nameof(selector), number, FormattableString.Invariant(
                $"A key's number must be from 0 to max, which is {max}. Raise max, or cap the number with Math.Clamp."));
    }
}
