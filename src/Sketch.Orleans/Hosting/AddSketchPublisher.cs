using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Sketch.Orleans;

public static partial class SketchClusterServiceCollectionExtensions
{
    /// <summary>Begins an <see cref="ISketchPublisher{T}"/> that puts items in the bucket of the time at which they are added.</summary>
    /// <typeparam name="T">The type of the items.</typeparam>
    /// <param name="services">The host's services, which also need <see cref="AddSketchCluster"/>.</param>
    /// <param name="name">The estimate's name. It is also the service's key, which tells several publishers of one type apart.</param>
    /// <param name="options">The interval, buckets, retention, shards and memory.</param>
    /// <returns>A query whose measure registers the publisher as a singleton. Nothing is registered until one is called.</returns>
    /// <example><code>builder.Services.AddSketchPublisher&lt;Hit&gt;("users").EstimateDistinct(h => h.UserId);</code></example>
    /// <exception cref="ArgumentNullException">The services, the name or the selector is null.</exception>
    /// <exception cref="ArgumentException">The name is blank, too long or not plain text, or an option is out of range.</exception>
    public static PublishQuery<T, IServiceCollection> AddSketchPublisher<T>(
        this IServiceCollection services, string name, PublishOptions? options = null) => Query<T>(services, name, null, options);

    /// <summary>Begins an <see cref="ISketchPublisher{T}"/> that puts items in the buckets of their own timestamps.</summary>
    /// <param name="services">The host's services, which also need <see cref="AddSketchCluster"/>.</param>
    /// <param name="name">The estimate's name. It is also the service's key, which tells several publishers of one type apart.</param>
    /// <param name="timestampSelector">Gives an item's time. Items may come in any order.</param>
    /// <param name="options">The interval, buckets, retention, shards and memory.</param>
    /// <inheritdoc cref="AddSketchPublisher{T}(IServiceCollection, string, PublishOptions)"/>
    public static PublishQuery<T, IServiceCollection> AddSketchPublisher<T>(
        this IServiceCollection services, string name, Func<T, DateTimeOffset> timestampSelector, PublishOptions? options = null) =>
        Query(services, name, timestampSelector ?? throw new ArgumentNullException(nameof(timestampSelector)), options);

    private static PublishQuery<T, IServiceCollection> Query<T>(
        IServiceCollection services, string name, Func<T, DateTimeOffset>? timestampOf, PublishOptions? options)
    {
        ArgumentNullException.ThrowIfNull(services);
        options = Destination.Check(name, options);
        return new(measure =>
        {
            Definition definition = Destination.Define(options, measure);
            Budget.Check(options, measure.MaxBytes);
            if (services.Any(service => service.ServiceType == typeof(ISketchPublisher<T>) && name.Equals(service.ServiceKey)))
            {
                throw new InvalidOperationException($"A publisher of '{name}' is already registered. A name holds one measure.");
            }

            services.AddKeyedSingleton<ISketchPublisher<T>>(name, (provider, _) =>
                new Publisher<T>(new(LinkOf(provider), name, options), definition, measure, timestampOf));
            services.AddSingleton(provider => (IHostedPublisher)provider.GetRequiredKeyedService<ISketchPublisher<T>>(name));
            services.TryAddSingleton(OnlyPublisher<T>);
            return measure.Kind is null ? services : services.AddSingleton(measure.Kind);
        });
    }

    private static ClusterLink LinkOf(IServiceProvider provider) => provider.GetService<SketchCluster>()?.Link
        ?? throw new InvalidOperationException("A publisher needs a cluster. Call AddSketchCluster on the same services.");

    // The usual rule, that the last one wins, would count items under the wrong name.
    private static ISketchPublisher<T> OnlyPublisher<T>(IServiceProvider provider) =>
        provider.GetServices<IHostedPublisher>().OfType<ISketchPublisher<T>>().ToArray() is [var only]
            ? only
            : throw new InvalidOperationException(
                $"There are several publishers of {typeof(T).Name}. Ask for one by its name, with [FromKeyedServices(name)].");
}
