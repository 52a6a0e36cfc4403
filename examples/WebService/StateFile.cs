using Sketch.Linq;

namespace WebService;

/// <summary>Keeps a live measure in a file. It loads before the server listens, and saves now and then and at the end.</summary>
internal sealed partial class StateFile<TSource, TValue>(LiveMeasure<TSource, TValue> live, string path, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private FileStream? _claim;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Two processes on one file would overwrite each other's counts.
            _claim = new($"{path}.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            Load();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Can't keep the state in {path}. Give --state a file of this replica's own. {error.Message}", error);
        }

        return base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        // Without a start, nothing was loaded, and saving would wipe the file.
        if (ExecuteTask is not null)
        {
            await base.StopAsync(CancellationToken.None);
            Save();
        }
    }

    public override void Dispose()
    {
        _claim?.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            Save();
        }
    }

    [LoggerMessage(LogLevel.Warning, "The state in {Path} can't be used, so counting starts afresh. It is kept as {Aside}. {Cause}")]
    private static partial void LogSetAside(ILogger logger, string path, string aside, string cause);

    [LoggerMessage(LogLevel.Error, "The state was not saved to {Path}. {Cause}")]
    private static partial void LogNotSaved(ILogger logger, string path, string cause);

    private void Load()
    {
        try
        {
            // Top keys count twice when merged twice, so this happens once.
            live.Merge(File.ReadAllBytes(path));
        }
        catch (FileNotFoundException)
        {
            // It is the first run.
        }
        catch (InvalidDataException error)
        {
            string aside = FormattableString.Invariant($"{path}.damaged-{DateTime.UtcNow:yyyyMMdd-HHmmss-fff}");
            File.Move(path, aside);
            LogSetAside(logger, path, aside, error.Message);
        }
    }

    private void Save()
    {
        try
        {
            // A crash leaves the old file or the new one, never a part.
            using (FileStream file = File.Create($"{path}.new"))
            {
                file.Write(live.ToBytes());
                file.Flush(flushToDisk: true);
            }

            File.Move($"{path}.new", path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            LogNotSaved(logger, path, error.Message);
        }
    }
}
