using System.Buffers;
using System.Diagnostics.Metrics;
using System.Text;

namespace Sketch.Orleans;

/// <summary>What publishers and readers need from their host.</summary>
/// <param name="Grains">Gives the grain factory, or throws if a client has not connected yet.</param>
/// <param name="Clock">The clock for buckets, retention, intervals and retries.</param>
/// <param name="Logger">Logs the failures that no caller is waiting for.</param>
/// <param name="Stopped">Cancelled once the host has stopped, after which no retry can succeed.</param>
internal sealed record ClusterLink(Func<IGrainFactory> Grains, TimeProvider Clock, ILogger Logger, CancellationToken Stopped)
{
    public const int LongestName = 200;

    /// <summary>Identifies this clock to the silos. All processes that use one machine's system clock count as the same clock.</summary>
    public string ClockName { get; } =
        Clock == TimeProvider.System ? Environment.MachineName : $"{Environment.MachineName}/{Guid.NewGuid():N}";

    public Telemetry Telemetry { get; init; } = new(new Meter(Telemetry.MeterName));

    public MeasureCatalog Measures { get; } = new();

    /// <summary>Waits a limited time for a client's first connection.</summary>
    public Func<CancellationToken, Task> Connected { get; init; } = _ => Task.CompletedTask;

    public Lazy<SiloReleases>? Releases { get; init; }

    /// <summary>Gives the grain factory, or throws if a silo is too old for the call. Calls about summaries need a newer release.</summary>
    public IGrainFactory Reach(bool summaries = false)
    {
        IGrainFactory grains = Grains();
        Releases?.Value.Require(summaries);
        return grains;
    }

    /// <summary>Makes a call that a user awaits, such as a read. It waits for a new client to connect, and never retries.</summary>
    public async Task<T> CallAsync<T>(Func<IGrainFactory, Task<T>> call, CancellationToken token, bool summaries = false)
    {
        token.ThrowIfCancellationRequested();
        await Connected(token).ConfigureAwait(false);
        return await call(Reach(summaries)).WaitAsync(token).ConfigureAwait(false);
    }

    public Witness Witness() => new(ClockName, Clock.GetUtcNow());

    public static string CheckName(string name, string parameter = "name")
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name, parameter);
        return name.Length <= LongestName && IsPlainText(name) ? name : throw new ArgumentException(
            $"A name has at most {LongestName} characters, and no control characters or lone surrogates.", parameter);
    }

    // Names become UTF-8 storage keys, in which two names that differ only in a lone surrogate would collide.
    private static bool IsPlainText(ReadOnlySpan<char> text)
    {
        while (Rune.DecodeFromUtf16(text, out Rune rune, out int length) == OperationStatus.Done && !Rune.IsControl(rune))
        {
            text = text[length..];
        }

        return text.IsEmpty;
    }
}
