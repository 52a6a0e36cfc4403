namespace Sketch.Orleans.Monitoring;

/// <summary>What has become of a publisher's items, for its caller, the log, the metrics and the health check.</summary>
internal sealed class Progress(ClusterLink link, string name) : IDisposable
{
    private static readonly TimeSpan DropLogPause = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly KeyValuePair<string, object?> _tag = Telemetry.TagOf(name);
    private Func<long> _pending = () => 0;
    private PublishReport _report;
    private long _lastConfirmed = link.Clock.GetTimestamp();
    private long? _lastDropLogged;
    private long _dropped;
    private volatile string? _failure;

    public string Name => name;

    /// <summary>What the cluster has confirmed.</summary>
    public PublishReport Report
    {
        get
        {
            lock (_gate)
            {
                return _report;
            }
        }
    }

    /// <summary>The items that are waiting or under way.</summary>
    public long Pending => _pending();

    /// <summary>The items that were dropped or given up on.</summary>
    public long Lost { get; private set; }

    /// <summary>How many of the lost items a flush has already reported with an exception.</summary>
    public long Reported { get; private set; }

    /// <summary>Why items were last lost, or null.</summary>
    public string? LossReason { get; private set; }

    /// <summary>Says whether sending takes longer than the pause between sends.</summary>
    public Func<bool> IsBehind { get; set; } = () => false;

    /// <summary>What is wrong now, or null.</summary>
    public string? Trouble =>
        _failure is string cause ? $"The publisher of '{name}' is retrying: {cause}"
        : IsBehind() ? $"The publisher of '{name}' takes longer to send its groups than its Interval. Use fewer groups, or a longer one."
        : null;

    public TimeSpan SinceConfirmed => link.Clock.GetElapsedTime(Volatile.Read(ref _lastConfirmed));

    public void Watch(Func<long> pending)
    {
        _pending = pending;
        link.Telemetry.Add(this);
    }

    public void Dispose() => link.Telemetry.Remove(this);

    public void Confirm(long items, long allTimeOnly, long bytes)
    {
        lock (_gate)
        {
            _report = new(_report.Items + items, _report.AllTimeOnlyItems + allTimeOnly, _report.Batches + 1, _report.Bytes + bytes);
            _lastConfirmed = link.Clock.GetTimestamp();
        }

        link.Telemetry.Sent.Add(bytes, _tag);
    }

    public void CountFailure() => link.Telemetry.Failures.Add(1, _tag);

    public void SetFailure(string? cause)
    {
        _failure = cause;
        if (cause is not null)
        {
            link.Logger.WillRetry(name, cause);
        }
    }

    public void GiveUp(long items, string reason)
    {
        Lose(items, reason);
        link.Telemetry.Unconfirmed.Add(items, _tag);
    }

    public void Drop(string reason)
    {
        Lose(1, reason);
        link.Telemetry.Dropped.Add(1, _tag);
        lock (_gate)
        {
            _dropped++;
            if (_lastDropLogged is not long logged || link.Clock.GetElapsedTime(logged) >= DropLogPause)
            {
                _lastDropLogged = link.Clock.GetTimestamp();
                link.Logger.Dropping(name, _dropped, reason);
            }
        }
    }

    /// <summary>Gives the report, or throws if more items are lost than the <paramref name="reported"/> ones.</summary>
    public PublishReport ReportSince(long reported)
    {
        lock (_gate)
        {
            long lost = (Reported = Lost) - reported;
            return lost == 0 ? _report : throw new PublishException(string.Create(
                CultureInfo.InvariantCulture, $"The publisher of '{name}' has lost {lost:N0} items since its last flush. {LossReason}"))
            {
                Report = _report,
                UnconfirmedItems = lost,
            };
        }
    }

    private void Lose(long items, string reason)
    {
        lock (_gate)
        {
            Lost += items;
            LossReason = reason;
        }

        link.Telemetry.LastLoss = new(name, reason, link.Clock.GetTimestamp());
    }
}
