namespace Sketch.Orleans;

/// <summary>What the cluster has stored of one pass over a source, or of a long-lived publisher.</summary>
/// <param name="Items">The items that are stored. For a count with a predicate, those that passed.</param>
/// <param name="AllTimeOnlyItems">How many of them were further from the present than the retention, and so are in no bucket.</param>
/// <param name="Batches">The sketches that carried them.</param>
/// <param name="Bytes">The size of those sketches, without retries and message headers.</param>
public readonly record struct PublishReport(long Items, long AllTimeOnlyItems, long Batches, long Bytes);
