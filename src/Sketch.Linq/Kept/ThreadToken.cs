namespace Sketch.Linq.Kept;

/// <summary>
/// A thread's number above that of its processor. Asking for both costs as much as the rest of an add, so the processor is only
/// looked up again when the thread finds another in its way.
/// </summary>
internal static class ThreadToken
{
    private const int ProcessorBits = 10;

    [ThreadStatic]
    private static int _token;

    public static int Current => _token is not 0 and int token ? token : Renew();

    public static int Renew() =>
        _token = (Environment.CurrentManagedThreadId << ProcessorBits) | (Thread.GetCurrentProcessorId() & ((1 << ProcessorBits) - 1));

    public static bool AreOfOneThread(int a, int b) => a >>> ProcessorBits == b >>> ProcessorBits;
}
