namespace Sketch.Linq;

/// <summary>The estimate of one window of a stream.</summary>
/// <typeparam name="TPosition"><see cref="long"/> for windows of items, and <see cref="DateTimeOffset"/> for windows of time.</typeparam>
/// <param name="Start">The index of the window's first item, or its first instant.</param>
/// <param name="End">The first index or instant after the window.</param>
/// <param name="Estimate">The measure of the items in the window.</param>
/// <param name="LateItems">
/// How many items, since the previous result, came too late for their own window and so are in none. Only event time has them.
/// </param>
/// <remarks>Equality, <c>ToString</c> and deconstruction use only the four positional members.</remarks>
public readonly record struct WindowEstimate<TPosition>(TPosition Start, TPosition End, Estimate Estimate, long LateItems = 0)
{
    /// <summary>
    /// Gets how many items, since the previous result, were stamped too far ahead of the clock to keep, and so are in no window.
    /// </summary>
    public long EarlyItems { get; init; }

    /// <summary>Gets whether the window was emitted before it closed: by a report, or because the source ended.</summary>
    public bool IsPartial { get; init; }

    /// <inheritdoc/>
    public bool Equals(WindowEstimate<TPosition> other) =>
        (Start, End, Estimate, LateItems).Equals((other.Start, other.End, other.Estimate, other.LateItems));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Start, End, Estimate, LateItems);

    [SuppressMessage("CodeQuality", "IDE0051", Justification = "The record's ToString calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append("Start = ").Append(Start?.ToString()).Append(", End = ").Append(End?.ToString())
            .Append(", Estimate = ").Append(Estimate.ToString()).Append(", LateItems = ").Append(LateItems);
        return true;
    }
}
