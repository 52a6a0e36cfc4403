namespace Sketch.Linq;

/// <summary>Estimates over sequences, spans, parallel queries and async sequences, in one pass and bounded memory.</summary>
/// <remarks>
/// Every operator checks its arguments at the call, reads its source once, runs a selector once per item, and lets the
/// selector's exceptions through as they are. A parallel query wraps them in an <see cref="AggregateException"/>, as PLINQ does.
/// </remarks>
public static partial class SketchOperators
{
    // The span overloads have a lower priority. Otherwise C# 14 would bind an array to them, and a null array would count as empty.
    private const int SpanPriority = -1;
}
