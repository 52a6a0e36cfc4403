namespace Sketch.Orleans.Publishing;

/// <summary>The side of a backlog that a sender sees. A null bucket stands for "all time only".</summary>
internal interface IBacklog
{
    /// <summary>How many items have been counted in all.</summary>
    long Items { get; }

    /// <summary>The buckets that have unsent items, the oldest first.</summary>
    long?[] Waiting();

    /// <summary>Removes a bucket's items, if it has any. Later ones start a new sketch.</summary>
    Tally? Take(long? bucket);

    /// <summary>Gives the memory of the taken batches back to the budget, once the cluster has answered for them.</summary>
    void Release();
}

/// <summary>What a backlog did with an item.</summary>
internal enum Intake
{
    Taken,
    Full,
    Closed,
}
