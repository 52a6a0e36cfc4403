namespace Sketch.Orleans.Grains;

/// <summary>
/// Holds what some of a name's publishers have sent. A refusal is an answer; an exception means that the outcome is unknown, and
/// that the same call should be made again.
/// </summary>
/// <remarks>Callers of older releases send no optional arguments, and silos of older releases ignore those that they lack.</remarks>
[Alias("sketch.shard-grain")]
internal interface IShardGrain : IGrainWithStringKey
{
    /// <summary>Gives a batch its <see cref="Stamp.Ticket"/>. Unless only the ticket is asked for, it also defines a new name.</summary>
    [Alias("begin")]
    Task<Reply> BeginAsync(Definition definition, bool onlyTicket = false);

    /// <summary>Stores a batch unless it is already stored, and answers only after that.</summary>
    [Alias("publish")]
    Task<Reply> PublishAsync(Definition definition, Batch batch, Witness? witness = null);

    [Alias("read-all-time")]
    Task<Tally> ReadAllTimeAsync(Definition definition, Witness? witness);

    /// <summary>Gives one volume of a summary of all time, from 0 up. The last is the one that still grows.</summary>
    [Alias("read-volume")]
    Task<Page> ReadVolumeAsync(Definition definition, long volume, Witness witness);

    /// <summary>Adds up the first few buckets from <paramref name="first"/> to <paramref name="last"/> that have items.</summary>
    [Alias("read-buckets")]
    Task<Page> ReadBucketsAsync(Definition definition, long first, long last, Witness? witness);

    /// <summary>Gives the first few buckets from <paramref name="first"/> to <paramref name="last"/> that have items.</summary>
    [Alias("read-series")]
    Task<SeriesPage> ReadSeriesAsync(Definition definition, long first, long last, Witness witness);

    [Alias("describe")]
    Task<Extent> DescribeAsync(Definition definition, Witness witness);

    /// <summary>Deletes some expired buckets, and says whether there may be more.</summary>
    [Alias("sweep")]
    Task<bool> SweepAsync(Definition definition, Witness witness);

    /// <summary>Deletes some records of a name that is closed, and says whether there are more.</summary>
    [Alias("clear")]
    Task<bool> ClearAsync();
}
