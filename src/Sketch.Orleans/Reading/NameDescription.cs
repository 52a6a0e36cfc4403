namespace Sketch.Orleans;

/// <summary>What a name measures.</summary>
public enum PublishedMeasure
{
    /// <summary>The exact number of items.</summary>
    Count = 0,

    /// <summary>The number of distinct keys.</summary>
    Distinct = 1,

    /// <summary>The sum of the keys' squared frequencies.</summary>
    F2 = 2,

    /// <summary>Whatever was given to <c>Measure</c>. Reading it takes that measure.</summary>
    Summary = 3,
}

/// <summary>The settings that a name's first publisher fixed, and how much the name holds.</summary>
public sealed class NameDescription
{
    internal NameDescription(string name, Definition definition, Extent[] shards)
    {
        Layout layout = definition.Layout;
        Name = name;
        Bucket = new(layout.BucketTicks);
        Retention = new(layout.RetentionTicks);
        Shards = layout.Shards;
        KeepsAllTime = !definition.DropsAllTime;
        if (definition.HoldsSummaries())
        {
            Measure = PublishedMeasure.Summary;
        }
        else if (definition.EmptySketch is not null)
        {
            var sketch = new DecodedSketch(definition.EmptySketch);
            Measure = sketch.IsF2 ? PublishedMeasure.F2 : PublishedMeasure.Distinct;
            (Epsilon, Delta) = (sketch.Epsilon, sketch.Delta);
        }

        Items = shards.Sum(shard => shard.Items);
        long readable = shards.Max(shard => shard.Readable);
        if (shards.Max(shard => shard.Last) is long last && last >= readable)
        {
            (Start, End) = (layout.StartOf(Math.Max(readable, shards.Min(shard => shard.First)!.Value)), layout.StartOf(last + 1));
        }
    }

    /// <summary>Gets the name.</summary>
    public string Name { get; }

    /// <summary>Gets what it measures.</summary>
    public PublishedMeasure Measure { get; }

    /// <summary>Gets the relative error, which is 0 for a count or a summary.</summary>
    public double Epsilon { get; }

    /// <summary>Gets the chance of a larger error, which is 0 for a count or a summary.</summary>
    public double Delta { get; }

    /// <summary>Gets the length of a bucket.</summary>
    public TimeSpan Bucket { get; }

    /// <summary>Gets how long a bucket stays readable after its end.</summary>
    public TimeSpan Retention { get; }

    /// <summary>Gets the number of shards.</summary>
    public int Shards { get; }

    /// <summary>Gets whether all time can be read.</summary>
    public bool KeepsAllTime { get; }

    /// <summary>Gets the number of items of all time.</summary>
    public long Items { get; }

    /// <summary>Gets the start of the first readable bucket that has items, or null if there is none.</summary>
    public DateTimeOffset? Start { get; }

    /// <summary>Gets the end of the last bucket that has items, or null if none is readable.</summary>
    public DateTimeOffset? End { get; }

    /// <summary>Describes the name in one line.</summary>
    /// <returns>The name, its measure, its items and its buckets.</returns>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture, $"{Name}: {Measure} of {Items:N0} items, in buckets of {Bucket} that are kept for {Retention}");
}
