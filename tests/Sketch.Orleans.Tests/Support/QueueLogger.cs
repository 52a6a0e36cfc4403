using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Sketch.Orleans.Tests.Support;

public sealed class QueueLogger(ConcurrentQueue<string> lines) : ILogger<SketchCluster>
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        lines.Enqueue($"{logLevel}: {formatter(state, exception)}");
}
