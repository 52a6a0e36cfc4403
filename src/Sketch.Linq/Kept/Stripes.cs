namespace Sketch.Linq.Kept;

/// <summary>
/// Keeps a separate state for each processor, each under its own lock, so that writers seldom wait for each other. Each is called a stripe.
/// There are fewer stripes than processors if the states could otherwise exceed 256 MiB in all.
/// </summary>
/// <remarks>A state can grow to <paramref name="bytesEach"/>, and <paramref name="create"/> makes one from its stripe's number.</remarks>
internal sealed class Stripes<T>(long bytesEach, Func<int, T> create)
{
    private readonly Stripe?[] _stripes = new Stripe?[Math.Min(
        BitOperations.RoundUpToPowerOf2((uint)Environment.ProcessorCount),
        1L << BitOperations.Log2((ulong)(MemoryLimit.BytesPerSketch / Math.Max(1, bytesEach))))];

    /// <summary>Locks the stripe of this thread's processor. Dispose the stripe to unlock it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stripe Enter()
    {
        int token = ThreadToken.Current;
        int index = token & (_stripes.Length - 1);
        return (Volatile.Read(ref _stripes[index]) ?? Create(index)).Enter(token);
    }

    /// <summary>Visits the stripes that are in use, with each locked in its turn.</summary>
    public void ForEach(Action<int, T> visit)
    {
        for (int index = 0; index < _stripes.Length; index++)
        {
            using Stripe? stripe = Volatile.Read(ref _stripes[index])?.Enter();
            if (stripe is not null)
            {
                visit(index, stripe.State);
            }
        }
    }

    // Each stripe is allocated by the first thread that writes to it, so that stripes don't start out in the same cache line.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stripe Create(int index) => Interlocked.CompareExchange(ref _stripes[index], new(create(index)), null) ?? _stripes[index]!;

    /// <summary>A state under a spin lock, which takes one atomic instruction to enter and none to leave.</summary>
    public sealed class Stripe(T state) : IDisposable
    {
        // The token of the thread that holds the lock, or 0.
        private int _owner;

        // Padding against false sharing: the garbage collector may move one thread's stripe right next to another thread's state.
#pragma warning disable CS0169, IDE0051
        private readonly (Int128, Int128, Int128, Int128, Int128, Int128, Int128) _padding;
#pragma warning restore CS0169, IDE0051

        public T State => state;

        public Stripe Enter() => Enter(ThreadToken.Current);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Stripe Enter(int token)
        {
            if (Interlocked.CompareExchange(ref _owner, token, 0) != 0)
            {
                Wait();
            }

            return this;
        }

        public void Dispose() => Volatile.Write(ref _owner, 0);

        // The lock is not reentrant, so a thread that already holds it throws here instead of spinning for ever.
        private void Wait()
        {
            int token = ThreadToken.Renew();
            if (ThreadToken.AreSameThread(_owner, token))
            {
                throw new InvalidOperationException("A selector or an encoder used the object that called it. Do that outside of it.");
            }

            for (SpinWait spin = default; _owner != 0 || Interlocked.CompareExchange(ref _owner, token, 0) != 0;)
            {
                spin.SpinOnce();
            }
        }
    }
}
