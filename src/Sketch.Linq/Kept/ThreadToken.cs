namespace Sketch.Linq.Kept;

/// <summary>
/// An int with the thread's id in its high bits, to mark the owner of a stripe, and the processor's number in its low 10, to pick the
/// stripe. Looking both up costs as much as adding a key, so each thread caches its token, and renews it only when it finds its stripe
/// locked.
/// </summary>
internal static class ThreadToken
{
    private const int ProcessorBits = 10;

    [ThreadStatic]
    private static int _token;

    public static int Current => _token is not 0 and int token ? token : Renew();

    public static int Renew() =>
        _token = (Environment.CurrentManagedThreadId << ProcessorBits) | (Thread.GetCurrentProcessorId() & ((1 << ProcessorBits) - 1));

    public static bool AreSameThread(int a, int b) => a >>> ProcessorBits == b >>> ProcessorBits;
}
