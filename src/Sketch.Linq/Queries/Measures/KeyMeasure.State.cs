using System.Runtime.CompilerServices;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

internal partial class KeyMeasure<TSource, TKey, TSketch, TValue>
{
    /// <summary>Has only a buffer at first, so that a small group costs little more than its keys.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="holdsKeys">Whether it is one of many groups or steps, and so puts off its sketch for as long as it can.</param>
    public sealed class State(KeyMeasure<TSource, TKey, TSketch, TValue> measure, bool holdsKeys) : Accumulator<TSource, TValue, State>
    {
        private KeyBuffer _buffer = new();
        private TSketch? _sketch;
        private bool _wasRead;

        /// <summary>Whether any key has gone on from the buffer.</summary>
        public bool IsSketched { get; private set; }

        public int Waiting => _buffer.Count;

        public TSketch Sketch
        {
            get
            {
                IsSketched = true;
                return _sketch ??= measure.Plan.Create();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public override void Add(TSource item)
        {
            ulong entry = measure._keys.EntryOf(measure._keyOf(item));
            if (!_buffer.TryAdd(entry))
            {
                AddToFull(entry);
            }
        }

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
            // What is read again and again needs a sketch of its own.
            TSketch sketch = IsSketched || _wasRead ? Flushed() : Borrowed();
            _wasRead = true;
            TValue value = measure.Read(sketch);
            Release(sketch);
            return value;
        }

        public override void Reset(ulong coins)
        {
            _buffer.Take();
            (IsSketched ? _sketch : null)?.Clear();
            (IsSketched, _wasRead) = (false, false);
        }

        public override void Write(ByteWriter writer)
        {
            TSketch sketch = IsSketched ? Flushed() : Borrowed();
            measure.Codec.Write(writer, sketch);
            Release(sketch);
        }

        public override void Load(ref ByteReader reader) => (_sketch, IsSketched) = (measure.Codec.Read(ref reader), true);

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
                ulong entry = measure._keys.EntryOf(key);
                if (!_buffer.TryAdd(entry))
                {
                    AddToFull(entry);
                }
            }
        }

        protected override void Merge(State other)
        {
            if (other.IsSketched)
            {
                Sketch.Merge(other.Sketch);
            }

            // Only a plain copy stays in the buffer at any length. A total that did would be sketched again for each read.
            if (IsSketched || !_buffer.TryAppend(other._buffer.Entries, holdsKeys && Waiting == 0 ? measure.MostHeld : KeyBuffer.Few))
            {
                measure._keys.Feed(other._buffer.Entries, Flushed());
                Sketch.Settle();
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void AddToFull(ulong entry)
        {
            bool holds = holdsKeys && Waiting >= KeyBuffer.Few && !IsSketched && !_buffer.Repeats;
            if (!IsSketched && _buffer.TryAppend(new(in entry), holds ? measure.MostHeld : KeyBuffer.Few))
            {
                return;
            }

            // By way of the scratch sketch, a new one skips the tables that it would outgrow at once.
            if (holds && _sketch is null)
            {
                TSketch scratch = Borrowed();
                Sketch.Merge(scratch);
                measure.GiveBack(_buffer.Take().Length, scratch);
            }

            _buffer.AddToFull(entry, in measure._keys, Sketch);
        }

        private TSketch Borrowed()
        {
            TSketch scratch = measure.Borrow(Waiting);
            measure._keys.Feed(_buffer.Entries, scratch);
            return scratch;
        }

        private void Release(TSketch sketch)
        {
            if (!IsSketched)
            {
                measure.GiveBack(Waiting, sketch);
            }
        }
    }
}
