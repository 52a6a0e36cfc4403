namespace Sketch.Linq;

/// <summary>A top key and how often it occurred, or a top group and its number of distinct keys.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
/// <param name="Key">The key, which may be null. Where several spellings are one key, it is one of those that occurred.</param>
/// <param name="Estimate">The frequency or the distinct count. A top key's value is what was counted, and its bounds are certain.</param>
public readonly record struct KeyEstimate<TKey>(TKey Key, Estimate Estimate);
