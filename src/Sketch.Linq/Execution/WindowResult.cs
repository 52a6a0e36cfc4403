namespace Sketch.Linq;

/// <summary>The result of any measure for one window of a stream.</summary>
/// <typeparam name="TPosition"><see cref="long"/> for windows of items, and <see cref="DateTimeOffset"/> for windows of time.</typeparam>
/// <typeparam name="TValue">The type of the measure's result.</typeparam>
/// <param name="Start">The index of the window's first item, or its first instant.</param>
/// <param name="End">The first index or instant after the window.</param>
/// <param name="Value">The measure of the items in the window.</param>
public readonly record struct WindowResult<TPosition, TValue>(TPosition Start, TPosition End, TValue Value)
{
    /// <inheritdoc cref="WindowEstimate{TPosition}.LateItems"/>
    public long LateItems { get; init; }

    /// <inheritdoc cref="WindowEstimate{TPosition}.EarlyItems"/>
    public long EarlyItems { get; init; }

    /// <inheritdoc cref="WindowEstimate{TPosition}.IsPartial"/>
    public bool IsPartial { get; init; }
}
