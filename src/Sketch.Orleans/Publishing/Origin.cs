namespace Sketch.Orleans.Publishing;

/// <summary>A publisher's identity and shard. All its groups share it, so a group that is reopened adds no receipt to a ledger.</summary>
internal sealed record Origin(Definition Definition, bool IsIdempotent)
{
    // Publishers in one process take the shards in turn, from a start that differs between processes.
    private static uint _turn = (uint)Random.Shared.Next();

    private readonly Guid _id = Guid.NewGuid();
    private long _sequence;

    public int Shard { get; } = (int)(Interlocked.Increment(ref _turn) % (uint)Definition.Layout.Shards);

    public Stamp Stamp(long ticket) => new(_id, Interlocked.Increment(ref _sequence), ticket);
}
