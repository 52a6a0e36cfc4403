using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Sketch.Linq.Queries;
using Sketch.Linq.Statistics;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>A checked name to publish to.</summary>
internal sealed record Destination(ClusterLink Link, string Name, PublishOptions Options)
{
    /// <summary>A shard rewrites two sketches for every batch, and Orleans limits a message to 100 MiB.</summary>
    public const long LargestSketch = 16 << 20;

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

    /// <summary>Refuses a measure that is too large, or whose sketches can't leave this process.</summary>
    [SuppressMessage("Usage", "CA2208", Justification = "It names the public operator's parameter.")]
    public static Definition Define(PublishOptions options, PaneKind panes)
    {
        long sketches = Backlog.MostSketches(LayoutOf(options));
        if (panes.MaxBytes > LargestSketch)
        {
            throw new ArgumentOutOfRangeException("epsilon", $"This sketch can grow to {MemoryLimit.Describe(panes.MaxBytes)}, and the " +
                $"limit for a published one is {MemoryLimit.Describe(LargestSketch)}. Use a larger epsilon.");
        }

        if (panes.MaxBytes * sketches > WindowSize.MaxBytes)
        {
            throw new ArgumentOutOfRangeException("epsilon", string.Create(
                CultureInfo.InvariantCulture,
                $"While the cluster is away this publisher may hold {sketches:N0} sketches, or " +
                $"{MemoryLimit.Describe(panes.MaxBytes * sketches)}, and the limit is {MemoryLimit.Describe(WindowSize.MaxBytes)}. " +
                $"Use a larger epsilon, a longer Bucket or a shorter Retention."));
        }

        return new(LayoutOf(options), panes.New().Freeze().Sketch);
    }

    private static Layout LayoutOf(PublishOptions options) => new(options.Bucket.Ticks, options.Retention.Ticks, options.Shards);
}
