using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Sketch.Orleans;

/// <summary>Registers the health check of cluster-wide estimates.</summary>
public static class SketchClusterHealthChecksBuilderExtensions
{
    /// <summary>Adds a check of Redis's list of silos, of a round trip to a silo's storage, and of this host's publishers.</summary>
    /// <param name="builder">What <c>AddHealthChecks</c> gave.</param>
    /// <param name="name">The check's name, or null for <c>sketch-cluster</c>.</param>
    /// <param name="failureStatus">The status while the cluster can't be used, or null for unhealthy.</param>
    /// <param name="tags">Tags to select the check by.</param>
    /// <returns>The same builder.</returns>
    /// <remarks>
    /// It is degraded while Redis takes no writes, a peer of this silo is silent, or a publisher is retrying or behind. It is so too
    /// for five minutes after one lost items, or this silo's clock stood alone.
    /// </remarks>
    /// <example><code>builder.Services.AddHealthChecks().AddSketchCluster();</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="builder"/> is null.</exception>
    public static IHealthChecksBuilder AddSketchCluster(
        this IHealthChecksBuilder builder, string? name = null, HealthStatus? failureStatus = null, IEnumerable<string>? tags = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.Add(new(name ?? "sketch-cluster", services => new ClusterHealthCheck(services), failureStatus, tags));
    }
}
