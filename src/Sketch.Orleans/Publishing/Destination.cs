using static Sketch.Linq.Clustering.ClusterSupport;

namespace Sketch.Orleans.Publishing;

/// <summary>The cluster, name and options that a publisher sends to, after they have been checked.</summary>
internal sealed record Destination(ClusterLink Link, string Name, PublishOptions Options)
{
    /// <summary>The buckets that a publisher keeps past either end of the retention, for a clock that differs from the silos'.</summary>
    public const int Margin = 1;

    private const long MostBacklogBytes = 4L << 30;

    public Layout Layout { get; } = LayoutOf(Options);

    public static Destination Of(SketchCluster cluster, string name, PublishOptions? options)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        return new(cluster.Link, name, Check(name, options));
    }

    public static PublishOptions Check(string name, PublishOptions? options)
    {
        ClusterLink.CheckName(name);
        options ??= new();
        options.Check(nameof(options));
        return options;
    }

    /// <summary>The most sketches that a publisher holds: the kept buckets and their margins, all time, and two under way.</summary>
    public static long MostSketches(Layout layout) => (2 * ((layout.RetentionTicks / layout.BucketTicks) + 1 + Margin)) + 1 + 3;

    /// <summary>Makes the name's definition, and refuses a sketch that is too large. A summary is checked when it is sent.</summary>
    [SuppressMessage("Usage", "CA2208", Justification = "It names the public operator's parameter.")]
    public static Definition Define<TSource>(PublishOptions options, Publication<TSource> what)
    {
        if (what.Kind is not null)
        {
            return new(LayoutOf(options), what.Kind.Header, IVersioned.Summaries) { DropsAllTime = !options.KeepsAllTime };
        }

        if (!options.KeepsAllTime)
        {
            throw new ArgumentException(
                "EstimateDistinct, EstimateF2 and Count always keep all time, which can't grow. Leave out KeepsAllTime, or use Measure.",
                nameof(options));
        }

        long sketches = MostSketches(LayoutOf(options));
        if (what.MaxBytes > Tally.MostBytes)
        {
            throw new ArgumentOutOfRangeException("epsilon", $"This sketch can grow to {DescribeBytes(what.MaxBytes)}, and the " +
                $"limit for a published one is {DescribeBytes(Tally.MostBytes)}. Use a larger epsilon.");
        }

        if (what.MaxBytes * sketches > MostBacklogBytes)
        {
            throw new ArgumentOutOfRangeException("epsilon", string.Create(
                CultureInfo.InvariantCulture,
                $"While the cluster is away this publisher may hold {sketches:N0} sketches, or " +
                $"{DescribeBytes(what.MaxBytes * sketches)}, and the limit is {DescribeBytes(MostBacklogBytes)}. " +
                $"Use a larger epsilon, a longer Bucket or a shorter Retention."));
        }

        return new(LayoutOf(options), what.NewBatch().ToBytes());
    }

    private static Layout LayoutOf(PublishOptions options) => new(options.Bucket.Ticks, options.Retention.Ticks, options.Shards);
}
