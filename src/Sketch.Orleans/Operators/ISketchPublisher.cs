namespace Sketch.Orleans;

/// <summary>Publishes items one at a time, as request handlers have them. <c>AddSketchPublisher</c> registers one.</summary>
/// <typeparam name="T">The type of the items.</typeparam>
/// <remarks>
/// Any thread may use it. It sketches in memory, sends at an interval, tries again while the cluster is away, and sends what is left
/// when its host stops.
/// </remarks>
public interface ISketchPublisher<in T>
{
    /// <summary>Gets the name that it publishes to.</summary>
    string Name { get; }

    /// <summary>Adds an item to <see cref="Name"/>. It never waits for the network.</summary>
    /// <param name="item">The item. What a selector throws for it comes out of this call.</param>
    /// <remarks>
    /// If <see cref="PublishOptions.MaxBacklogBytes"/> leaves no room for the item, or the host has stopped, it is dropped. That shows
    /// in the log, the metrics, the health check and the next flush.
    /// </remarks>
    void Add(T item);

    /// <summary>Adds an item to the name <c>{Name}/{group}</c>, and not to <see cref="Name"/> itself.</summary>
    /// <param name="group">A tenant, say. A group holds memory only while it has unsent items.</param>
    /// <param name="item">The item. What a selector throws for it comes out of this call.</param>
    /// <exception cref="ArgumentException">The group is null, blank or not plain text, or makes the name too long.</exception>
    /// <inheritdoc cref="Add(T)"/>
    void Add(string group, T item);

    /// <summary>Sends now, and waits until all items that were added before the call are stored, however long an outage lasts.</summary>
    /// <param name="cancellationToken">Stops waiting. The publisher goes on.</param>
    /// <returns>What is stored of this publisher's items so far, under all its names.</returns>
    /// <exception cref="PublishException">Items were dropped, refused or left unconfirmed since the last flush.</exception>
    Task<PublishReport> FlushAsync(CancellationToken cancellationToken = default);
}
