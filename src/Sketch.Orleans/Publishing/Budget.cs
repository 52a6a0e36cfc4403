using static Sketch.Linq.Clustering.ClusterSupport;

namespace Sketch.Orleans.Publishing;

/// <summary>Limits the memory of a long-lived publisher's unsent items. Each sketch is charged the most that it could take.</summary>
/// <remarks>It calls <paramref name="onHalfFull"/> whenever the bytes in use rise past half of the limit.</remarks>
internal sealed class Budget(long limit, Action? onHalfFull = null)
{
    public const int BytesPerName = 1536;
    public const int BytesPerBucket = 1024;

    private long _used;

    /// <summary>
    /// How many stripes fit the limit. Each needs a sketch that fills and one under way, and sending begins at half the limit.
    /// </summary>
    public static long Shares(PublishOptions options, long maxBytes) =>
        options.MaxBacklogBytes / (4 * (maxBytes + BytesPerBucket + BytesPerName));

    public static void Check(PublishOptions options, long maxBytes)
    {
        if (Shares(options, maxBytes) == 0)
        {
            throw new ArgumentOutOfRangeException(nameof(options), options.MaxBacklogBytes, "MaxBacklogBytes must hold more than four " +
                $"sketches, which grow to {DescribeBytes(maxBytes)} each. Raise it, or use a larger epsilon.");
        }
    }

    public bool TryTake(long bytes)
    {
        long used = Interlocked.Add(ref _used, bytes);
        if (used > limit)
        {
            Give(bytes);
            return false;
        }

        if (used > limit / 2 && used - bytes <= limit / 2)
        {
            onHalfFull?.Invoke();
        }

        return true;
    }

    public void Give(long bytes) => Interlocked.Add(ref _used, -bytes);

    public bool IsHalfFull => Volatile.Read(ref _used) > limit / 2;
}
