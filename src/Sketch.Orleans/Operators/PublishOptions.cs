namespace Sketch.Orleans;

/// <summary>The settings of a pass or a long-lived publisher. Write them in place, as <c>options: new() { Shards = 8 }</c>.</summary>
/// <remarks>
/// A name's first publisher fixes its <see cref="Bucket"/>, <see cref="Retention"/>, <see cref="Shards"/> and <see cref="KeepsAllTime"/>,
/// and later ones must agree.
/// </remarks>
public sealed class PublishOptions
{
    private const int MostShards = 256;
    private const int MostBuckets = 10_000;

    /// <summary>
    /// Gets the pause between sends, from a millisecond to a day. A crash loses about this much. The default is 10 seconds.
    /// </summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// Gets the length of a time bucket, a second or more. Buckets align to the Unix epoch in UTC. The default is an hour.
    /// </summary>
    public TimeSpan Bucket { get; init; } = TimeSpan.FromHours(1);

    /// <summary>Gets how long a bucket stays readable after its end: from 1 to 10,000 buckets. The default is 7 days.</summary>
    /// <remarks>The all-time estimate keeps the items of expired buckets.</remarks>
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(7);

    /// <summary>Gets whether a name of <c>Measure</c> keeps a summary of all time. The default is true.</summary>
    /// <remarks>
    /// That of a measure such as <c>PerKey</c> grows for as long as new groups come. Without it, a name holds only its buckets, and
    /// items outside the retention are only counted.
    /// </remarks>
    public bool KeepsAllTime { get; init; } = true;

    /// <summary>
    /// Gets the number of grains that share the name's publishers, from 1 to 256. A read asks them all. The default is 4.
    /// </summary>
    public int Shards { get; init; } = 4;

    /// <summary>
    /// Gets how long a pass that is cancelled or fails goes on sending what it has read, up to a day. The default is 5 seconds.
    /// </summary>
    /// <remarks>When its host stops, a long-lived publisher gives up after this long without an acknowledgement.</remarks>
    public TimeSpan FlushTimeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Gets the memory that a long-lived publisher may fill with unsent sketches of all its names, from 64 KiB. The default is 256 MiB.
    /// </summary>
    /// <remarks>At half of it the publisher sends early. An item that would need more is dropped, counted and logged.</remarks>
    public long MaxBacklogBytes { get; init; } = 256 << 20;

    /// <summary>The interval rounded up to whole milliseconds, because a timer would round it down.</summary>
    internal TimeSpan TimerInterval => TimeSpan.FromMilliseconds(Math.Ceiling(Interval.TotalMilliseconds));

    internal void Check(string parameter)
    {
        TimeSpan day = TimeSpan.FromDays(1);
        Require(Interval >= TimeSpan.FromMilliseconds(1) && Interval <= day, Interval, "Interval must be from a millisecond to a day.");
        Require(Bucket >= TimeSpan.FromSeconds(1), Bucket, "Bucket must be a second or more.");
        Require(Retention >= Bucket && Retention.Ticks <= Math.BigMul(Bucket.Ticks, MostBuckets), Retention, string.Create(
            CultureInfo.InvariantCulture, $"Retention must be from 1 to {MostBuckets:N0} times Bucket ({Bucket}). Set both."));
        Require(Shards is >= 1 and <= MostShards, Shards, $"Shards must be from 1 to {MostShards}.");
        Require(FlushTimeout >= TimeSpan.Zero && FlushTimeout <= day, FlushTimeout, "FlushTimeout must be from zero to a day.");
        Require(MaxBacklogBytes >= 64 << 10, MaxBacklogBytes, "MaxBacklogBytes must be 65,536 or more.");

        void Require(bool holds, object value, string rule)
        {
            if (!holds)
            {
                throw new ArgumentOutOfRangeException(parameter, value, rule);
            }
        }
    }
}
