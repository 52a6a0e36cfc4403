namespace Sketch.Linq.Measures;

internal partial class KeyMeasure<TSource, TKey, TSketch, TValue>
{
    /// <summary>Where a state's keys are. A state only moves on to later stages, until it is reset.</summary>
    private enum Stage : byte
    {
        /// <summary>All keys are in the buffer, so a small group costs little more than its keys. A read borrows a sketch.</summary>
        Held,

        /// <summary>All keys are in the buffer, and were read once. A second read gives the state a sketch of its own.</summary>
        HeldAndRead,

        /// <summary>The keys are in the sketch, except for those that the buffer is gathering for the next block.</summary>
        Sketched,
    }

    /// <summary>A buffer of keys in front of a sketch. The sketch is not created until it is needed.</summary>
    /// <remarks>Until then it holds up to <paramref name="mostHeld"/> keys, which is high for one of many groups or steps.</remarks>
    public sealed class State(KeyMeasure<TSource, TKey, TSketch, TValue> measure, int mostHeld)
        : PartAccumulator<TSource, TValue, State>, IHasSketch<TSketch>, IThinnable
    {
        private KeyBuffer _buffer = new();
        private Stage _stage;

        // Until the stage is Sketched, this is null, or an empty sketch that is left from before a reset.
        private TSketch? _sketch;

        public bool IsSketched => _stage == Stage.Sketched;

        public int Waiting => _buffer.Count;

        public bool CanThin => typeof(TSketch) == typeof(ThetaSample);

        public override bool CallsUser => !Itself<TSource>.Is(measure._keyOf) || !measure._keys.Hasher.IsPlain;

        public TSketch Sketch
        {
            get
            {
                _stage = Stage.Sketched;
                return _sketch ??= measure.Plan.Create();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public override void Add(TSource item) => AddKey(measure._keyOf(item));

        public override void AddSpan(ReadOnlySpan<TSource> items)
        {
            if (Itself<TSource>.Is(measure._keyOf))
            {
                measure._keys.FeedKeys(Itself<TSource>.As<TKey>(items), Flushed());
                return;
            }

            foreach (TSource item in items)
            {
                Add(item);
            }
        }

        public override TValue Read()
        {
            if (_stage != Stage.Held)
            {
                return measure.Read(Flushed());
            }

            _stage = Stage.HeldAndRead;
            using ScratchSketches<TSketch>.Loan held = SketchHeld();
            return measure.Read(held.Sketch);
        }

        public override void Reset(ulong randomSeed)
        {
            _buffer.Take();
            (IsSketched ? _sketch : null)?.Clear();
            _stage = Stage.Held;
        }

        public override void WritePart(StateWriter writer)
        {
            if (IsSketched)
            {
                measure.Codec.Write(writer, Flushed());
                return;
            }

            using ScratchSketches<TSketch>.Loan held = SketchHeld();
            measure.Codec.Write(writer, held.Sketch);
        }

        public override void LoadPart(ref StateReader reader)
        {
            _sketch = measure.Codec.Read(ref reader.Bytes);
            _stage = Stage.Sketched;
        }

        public void CopyWaitingHashes(Span<ulong> hashes)
        {
            ReadOnlySpan<ulong> entries = _buffer.Entries;
            for (int i = 0; i < entries.Length; i++)
            {
                hashes[i] = measure._keys.HashOf(entries[i]);
            }
        }

        public TSketch Flushed()
        {
            measure._keys.Feed(_buffer.Take(), Sketch);
            return _sketch!;
        }

        // A few buffered keys take less memory than even an empty sample, so those stay as they are.
        public void Thin(IEnumerable<IPart> steps, bool dropsRepeats) => ThetaSample.Thin(
            steps.Cast<State>().Where(step => step.IsSketched || step.Waiting > KeyBuffer.Few).Select(step =>
            {
                var sample = (ThetaSample)(object)step.Flushed();
                step._buffer = new();
                return sample;
            }),
            dropsRepeats);

        protected override void AddEach(IEnumerable<TSource> source)
        {
            if (!Itself<TSource>.Is(measure._keyOf))
            {
                foreach (TSource item in source)
                {
                    Add(item);
                }

                return;
            }

            foreach (TKey key in (IEnumerable<TKey>)source)
            {
                AddKey(key);
            }
        }

        protected override void Merge(State other)
        {
            if (other.IsSketched)
            {
                Sketch.Merge(other.Sketch);
            }

            // Many keys stay buffered only when they are copied into an empty buffer. A running total that kept them there would have to
            // sketch them again for each read.
            if (IsSketched || !_buffer.TryAppend(other._buffer.Entries, Waiting == 0 ? mostHeld : KeyBuffer.Few))
            {
                measure._keys.Feed(other._buffer.Entries, Flushed());
                Sketch.Settle();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddKey(TKey key)
        {
            ulong entry = measure._keys.EntryOf(key);
            if (!_buffer.TryAdd(entry))
            {
                AddToFull(entry);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void AddToFull(ulong entry)
        {
            if (!IsSketched)
            {
                bool holdsMany = mostHeld > KeyBuffer.Few && Waiting >= KeyBuffer.Few && !_buffer.Repeats;
                if (_buffer.TryAppend(new(in entry), holdsMany ? mostHeld : KeyBuffer.Few))
                {
                    return;
                }

                // Fill a borrowed sketch and merge that, so the new sketch never allocates the small tables that it would outgrow at once.
                if (holdsMany && _sketch is null)
                {
                    using ScratchSketches<TSketch>.Loan held = SketchHeld();
                    Sketch.Merge(held.Sketch);
                    _buffer.Take();
                }
            }

            _buffer.AddToFull(entry, in measure._keys, Sketch);
        }

        private ScratchSketches<TSketch>.Loan SketchHeld()
        {
            ScratchSketches<TSketch>.Loan loan = measure.Scratch.Borrow(Waiting);
            measure._keys.Feed(_buffer.Entries, loan.Sketch);
            return loan;
        }
    }
}
