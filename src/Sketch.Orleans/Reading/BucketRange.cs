namespace Sketch.Orleans.Reading;

/// <summary>The buckets that a read asks for, once the name's layout is known.</summary>
/// <param name="In">Gives the first and the last bucket in a layout.</param>
/// <param name="Parameter">The argument to blame if the first bucket has expired, or null if a later read may succeed.</param>
internal sealed record BucketRange(Func<Layout, (long First, long Last)> In, string? Parameter)
{
    public static BucketRange At(DateTimeOffset at) => new(layout => (layout.BucketOf(at), layout.BucketOf(at)), nameof(at));

    public static BucketRange Between(DateTimeOffset start, DateTimeOffset end) => end > start
        ? new(layout => (layout.BucketOf(start), layout.BucketOf(end.ToUniversalTime().AddTicks(-1))), nameof(start))
        : throw new ArgumentOutOfRangeException(nameof(end), end, "end must be after start.");

    /// <summary>The current bucket and enough earlier ones to cover <paramref name="size"/>. One may expire in a slow read.</summary>
    public static BucketRange Latest(TimeSpan size, string name, TimeProvider clock) => new(
        layout =>
        {
            long now = layout.BucketOf(clock.GetUtcNow());
            return size.Ticks <= layout.RetentionTicks
                ? (now - ((size.Ticks - 1) / layout.BucketTicks), now)
                : throw new ArgumentOutOfRangeException(
                    nameof(size), size, $"size must be at most the retention of '{name}', which has {layout}.");
        },
        null);

    public Exception Expired(string name, DateTimeOffset before)
    {
        string fact = string.Create(CultureInfo.InvariantCulture, $"The buckets of '{name}' before {before:u} have expired.");
        return Parameter is null
            ? new TimeoutException($"{fact} The read was slow, or this clock is behind.")
            : new ArgumentOutOfRangeException(Parameter, $"{fact} Start from there, or read all time.");
    }
}
