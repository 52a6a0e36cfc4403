using StackExchange.Redis;

namespace Sketch.Orleans.Hosting;

/// <summary>A separate connection to Redis, opened on first use, for reading Redis's clock and for the health check.</summary>
internal sealed class RedisProbe(ConfigurationOptions redis) : IDisposable
{
    private readonly Lazy<Task<ConnectionMultiplexer>> _connection = new(() =>
    {
        ConfigurationOptions options = redis.Clone();
        options.AbortOnConnectFail = false;
        return ConnectionMultiplexer.ConnectAsync(options);
    });

    public async Task<DateTimeOffset> TimeAsync()
    {
        RedisResult time = await (await DatabaseAsync().ConfigureAwait(false)).ExecuteAsync("TIME").ConfigureAwait(false);
        return DateTimeOffset.FromUnixTimeSeconds((long)time[0]).AddMicroseconds((long)time[1]);
    }

    /// <summary>Tries a write that changes nothing, as its key doesn't exist. A Redis that is full or read-only refuses it.</summary>
    public async Task WriteAsync() =>
        await (await DatabaseAsync().ConfigureAwait(false)).StringSetAsync("sketch-probe", "", null, When.Exists).ConfigureAwait(false);

    public async Task<IDatabase> DatabaseAsync() => (await _connection.Value.ConfigureAwait(false)).GetDatabase();

    public void Dispose()
    {
        if (_connection.IsValueCreated)
        {
            _connection.Value.ContinueWith(
                opened => opened.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default);
        }
    }
}
