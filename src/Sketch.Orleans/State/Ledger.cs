namespace Sketch.Orleans.State;

/// <summary>Identifies a batch. A publisher has one batch under way at a time, and resends it unchanged until it is answered.</summary>
/// <param name="Publisher">New for every run of <c>PublishTo</c>, and for every long-lived publisher.</param>
/// <param name="Sequence">Rises with each of the publisher's batches.</param>
/// <param name="Ticket">The shard's <see cref="Ledger.Position"/>, as the publisher saw it before it first sent this batch.</param>
[GenerateSerializer, Alias("sketch.stamp")]
internal readonly record struct Stamp([property: Id(0)] Guid Publisher, [property: Id(1)] long Sequence, [property: Id(2)] long Ticket);

/// <summary>A publisher's latest stored batch, and the position that it took.</summary>
[GenerateSerializer, Alias("sketch.receipt")]
internal readonly record struct Receipt([property: Id(0)] Guid Publisher, [property: Id(1)] long Sequence, [property: Id(2)] long Position);

/// <summary>Tells a new batch from one that is already stored, in bounded space and without a clock.</summary>
/// <param name="Position">Rises with every batch that is stored.</param>
/// <param name="Forgotten">The position of the latest receipt that was dropped to make room.</param>
/// <param name="Receipts">One for each recent publisher, the oldest first.</param>
[GenerateSerializer, Alias("sketch.ledger")]
internal sealed record Ledger([property: Id(0)] long Position, [property: Id(1)] long Forgotten, [property: Id(2)] Receipt[] Receipts)
{
    public const int Capacity = 1024;

    public static readonly Ledger Empty = new(0, 0, []);

    /// <summary>Whether a batch is stored, or null if that can no longer be told.</summary>
    public bool? Holds(Stamp stamp)
    {
        int at = Array.FindIndex(Receipts, receipt => receipt.Publisher == stamp.Publisher);

        // Without a receipt: a stored batch would have a position after its ticket, so if no such receipt was dropped, the batch is new.
        return at >= 0 ? stamp.Sequence <= Receipts[at].Sequence : Forgotten <= stamp.Ticket ? false : null;
    }

    public Ledger With(Stamp stamp)
    {
        // A ticket from before the name was deleted can be ahead of this ledger, and the batch must still come after it.
        long next = Math.Max(Position, stamp.Ticket) + 1;
        Receipt[] receipts =
            [.. Receipts.Where(receipt => receipt.Publisher != stamp.Publisher), new(stamp.Publisher, stamp.Sequence, next)];
        return receipts.Length > Capacity ? new(next, receipts[0].Position, receipts[1..]) : new(next, Forgotten, receipts);
    }
}
