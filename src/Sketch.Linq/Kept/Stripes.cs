using Sketch.Linq.Statistics;

namespace Sketch.Linq.Kept;

/// <summary>A state for each processor, up to 256 MiB in all, so that writers seldom wait for each other.</summary>
/// <param name="bytesEach">The size that a state can grow to.</param>
/// <param name="create">Makes the state of the stripe with a given number.</param>
internal sealed class Stripes<T>(long bytesEach, Func<int, T> create)
{
    private readonly Stripe?[] _stripes = new Stripe?[Math.Min(
        BitOperations.RoundUpToPowerOf2((uint)Environment.ProcessorCount),
        1L << BitOperations.Log2((ulong)(MemoryLimit.BytesPerSketch / Math.Max(1, bytesEach))))];

    /// <summary>Locks this thread's stripe, until it is disposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stripe Enter()
    {
        int token = ThreadToken.Current, index = token & (_stripes.Length - 1);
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

    // A stripe is made by its first writer, so that the stripes are not allocated side by side.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stripe Create(int index) => Interlocked.CompareExchange(ref _stripes[index], new(create(index)), null) ?? _stripes[index]!;

    /// <summary>A state under a spin lock, which takes one atomic instruction where other locks take two.</summary>
    public sealed class Stripe(T state) : IDisposable
    {
        private int _owner;

        // The collector packs one writer's stripe against the next one's state, which must not share its cache lines.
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

        private void Wait()
        {
            int token = ThreadToken.Renew();
            if (ThreadToken.AreOfOneThread(_owner, token))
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
