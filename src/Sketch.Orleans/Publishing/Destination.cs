using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Sketch.Linq.Calendars;
using Sketch.Linq.Statistics;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>A checked name to publish to.</summary>
internal sealed record Destination(ClusterLink Link, string Name, PublishOptions Options)
{
    /// <summary>The buckets that a publisher keeps past either end of the retention, for a clock that differs from the silos'.</summary>
    public const int Margin = 1;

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

    /// <summary>Refuses a sketch that is too large, or can't leave this process. A summary's size is known only when it is sent.</summary>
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
            throw new ArgumentOutOfRangeException("epsilon", $"This sketch can grow to {MemoryLimit.Describe(what.MaxBytes)}, and the " +
                $"limit for a published one is {MemoryLimit.Describe(Tally.MostBytes)}. Use a larger epsilon.");
        }

        if (what.MaxBytes * sketches > WindowSize.MaxBytes)
        {
            throw new ArgumentOutOfRangeException("epsilon", string.Create(
                CultureInfo.InvariantCulture,
                $"While the cluster is away this publisher may hold {sketches:N0} sketches, or " +
                $"{MemoryLimit.Describe(what.MaxBytes * sketches)}, and the limit is {MemoryLimit.Describe(WindowSize.MaxBytes)}. " +
                $"Use a larger epsilon, a longer Bucket or a shorter Retention."));
        }

        return new(LayoutOf(options), what.Create(default).Read());
    }

    private static Layout LayoutOf(PublishOptions options) => new(options.Bucket.Ticks, options.Retention.Ticks, options.Shards);
}
