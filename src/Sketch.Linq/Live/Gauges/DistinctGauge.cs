using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Sketch.Linq;

/// <summary>An instrument that reports how many distinct keys were recorded in a rolling window. Any thread may use it.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>
/// Each set of tags, in any order, is a series, which reports 0 for two minutes once its window is empty, and then vanishes. Series can't
/// be added up, within a process or across replicas, as a key may be in several. The gauge owns no timer and no thread. It counts whether
/// or not anything listens, until its meter is disposed.
/// </remarks>
public sealed class DistinctGauge<T>
{
    private readonly KeyHasher<T> _hasher;
    private readonly GaugeSettings _settings;
    private readonly GaugeState _state;

    internal DistinctGauge(Meter meter, string name, string? unit, string? description, GaugeSettings settings, KeyHasher<T> hasher)
    {
        _hasher = hasher;
        _settings = settings;
        _state = new(settings);
        Instrument = meter.CreateObservableGauge(name, _state.Observe, unit, description);

        // Only a listener learns that a meter was disposed. This one is never started, so only the instrument keeps it alive.
        new MeterListener { MeasurementsCompleted = (_, _) => _state.End() }.EnableMeasurementEvents(Instrument);
    }

    /// <summary>Gets the instrument that listeners and exporters see. Its values are the estimates, rounded.</summary>
    public ObservableGauge<long> Instrument { get; }

    /// <summary>Records a key in the series without tags.</summary>
    /// <param name="key">The key, such as a user's ID. Only its hash is kept.</param>
    public void Record(T key) => _state.Record(_hasher.Hash(key), []);

    /// <summary>Records a key in the series of a tag.</summary>
    /// <param name="key">The key, such as a user's ID. Only its hash is kept.</param>
    /// <param name="tag">The tag.</param>
    /// <exception cref="ArgumentException">A tag's name is null.</exception>
    public void Record(T key, KeyValuePair<string, object?> tag) => _state.Record(_hasher.Hash(key), new(in tag));

    /// <summary>Records a key in the series of two tags.</summary>
    /// <param name="key">The key, such as a user's ID. Only its hash is kept.</param>
    /// <param name="tag1">The first tag.</param>
    /// <param name="tag2">The second tag.</param>
    /// <exception cref="ArgumentException">A tag's name is null.</exception>
    public void Record(T key, KeyValuePair<string, object?> tag1, KeyValuePair<string, object?> tag2) =>
        _state.Record(_hasher.Hash(key), [tag1, tag2]);

    /// <summary>Records a key in the series of three tags.</summary>
    /// <param name="key">The key, such as a user's ID. Only its hash is kept.</param>
    /// <param name="tag1">The first tag.</param>
    /// <param name="tag2">The second tag.</param>
    /// <param name="tag3">The third tag.</param>
    /// <exception cref="ArgumentException">A tag's name is null.</exception>
    public void Record(T key, KeyValuePair<string, object?> tag1, KeyValuePair<string, object?> tag2, KeyValuePair<string, object?> tag3) =>
        _state.Record(_hasher.Hash(key), [tag1, tag2, tag3]);

    /// <summary>Records a key in the series of any number of tags.</summary>
    /// <param name="key">The key, such as a user's ID. Only its hash is kept.</param>
    /// <param name="tags">The tags. Of several with one name, the last counts.</param>
    /// <exception cref="ArgumentException">A tag's name is null.</exception>
    public void Record(T key, params ReadOnlySpan<KeyValuePair<string, object?>> tags) => _state.Record(_hasher.Hash(key), tags);

    /// <inheritdoc cref="Record(T, ReadOnlySpan{KeyValuePair{string, object}})"/>
    /// <exception cref="ArgumentNullException"><paramref name="tags"/> is null.</exception>
    public void Record(T key, params KeyValuePair<string, object?>[] tags)
    {
        ArgumentNullException.ThrowIfNull(tags);
        _state.Record(_hasher.Hash(key), tags);
    }

    /// <summary>Records a key in the series of a list of tags.</summary>
    /// <param name="key">The key, such as a user's ID. Only its hash is kept.</param>
    /// <param name="tagList">The tags. Of several with one name, the last counts. More than eight are copied to the heap.</param>
    /// <exception cref="ArgumentException">A tag's name is null.</exception>
    public void Record(T key, in TagList tagList)
    {
        FewTags few = default;
        Span<KeyValuePair<string, object?>> tags = few;
        tags = tagList.Count <= tags.Length ? tags[..tagList.Count] : new KeyValuePair<string, object?>[tagList.Count];
        tagList.CopyTo(tags);
        _state.Record(_hasher.Hash(key), tags);
    }

    internal bool Has(GaugeSettings settings, KeyHasher<T> hasher) =>
        settings == _settings && hasher.Seed == _hasher.Seed && hasher.Encoder.AgreesWith(_hasher.Encoder);

    [InlineArray(8)]
    private struct FewTags
    {
        private KeyValuePair<string, object?> _first;
    }
}
