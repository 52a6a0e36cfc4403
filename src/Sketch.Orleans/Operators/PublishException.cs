namespace Sketch.Orleans;

/// <summary>A pass or a flush ended without the cluster confirming all of its items. An outage alone never causes this.</summary>
public sealed class PublishException : Exception
{
    internal PublishException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>Gets what is stored. Publishing those items again would count them twice in an F2 or a count.</summary>
    public PublishReport Report { get; internal init; }

    /// <summary>Gets how many items were read but not confirmed. Each is stored once or not at all.</summary>
    public long UnconfirmedItems { get; internal init; }
}
