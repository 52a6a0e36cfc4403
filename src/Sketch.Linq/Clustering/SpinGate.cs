namespace Sketch.Linq.Clustering;

/// <summary>
/// The core's spin lock, for a publisher's unsent items. It takes one atomic instruction where a <c>Lock</c> takes two, and throws if a
/// thread enters it twice. Write <c>using (gate.Enter())</c>.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Disposing a stripe only leaves its lock.")]
internal readonly struct SpinGate() : IDisposable
{
    private readonly Stripes<bool>.Stripe _stripe = new(default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SpinGate Enter()
    {
        _stripe.Enter();
        return this;
    }

    public void Dispose() => _stripe.Dispose();
}
