namespace Sketch.Linq.Passes;

/// <summary>What windows by the items' own timestamps are made from.</summary>
/// <param name="Windows">The calendar and its settings.</param>
/// <param name="TimestampOf">Gives an item's time.</param>
/// <param name="OnLate">Takes the items that are in no window.</param>
internal sealed record EventTime<TSource>(TimeWindows Windows, Func<TSource, DateTimeOffset> TimestampOf, Action<TSource>? OnLate);
