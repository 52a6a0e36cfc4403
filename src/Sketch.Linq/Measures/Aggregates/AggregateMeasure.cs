namespace Sketch.Linq.Measures;

/// <summary>Adds an item in place. Passing a wide state in and out would cost several times what the addition does.</summary>
internal delegate void AddTo<TState, in TSource>(ref TState state, TSource item);

/// <summary>A measure made of four delegates: a user's own, or one of our exact ones.</summary>
/// <param name="seed">Makes a state with no items.</param>
/// <param name="add">Adds an item. Those of the built-in measures leave the state unchanged if they throw.</param>
/// <param name="merge">Combines two states. It may change and return the first.</param>
/// <param name="read">Gives the result.</param>
/// <param name="codec">Gives the codec of a state, or throws <see cref="NotSupportedException"/>.</param>
/// <param name="traits">Whether it merges, and whether its state depends on the order of the items.</param>
/// <param name="mayShare">Whether a result may refer to objects that later items change. Only a user's aggregate can do that.</param>
internal sealed partial class AggregateMeasure<TSource, TState, TValue>(
    Func<TState> seed,
    AddTo<TState, TSource> add,
    Func<TState, TState, TState> merge,
    Func<TState, TValue> read,
    Func<SketchCodec<TState>> codec,
    Traits traits,
    bool mayShare = false) : PartMeasure<TSource, TValue>
{
    private readonly Func<TState> _seed = seed;
    private readonly AddTo<TState, TSource> _add = add;
    private readonly Func<TState, TState, TState> _merge = merge;
    private readonly Func<TState, TValue> _read = read;
    private readonly bool _mayShare =
        mayShare && RuntimeHelpers.IsReferenceOrContainsReferences<TState>() && RuntimeHelpers.IsReferenceOrContainsReferences<TValue>();

    internal override Traits Traits => traits;

    private SketchCodec<TState> Codec => field ??= codec();

    internal override Outline Outline() => Storage.Outline.Of(Codec.StoredName());

    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this);

    /// <summary>Holds the state. A reset drops the state and starts from a new seed, so users need not supply a reset.</summary>
    private sealed class State(AggregateMeasure<TSource, TState, TValue> measure) : PartAccumulator<TSource, TValue, State>
    {
        private TState _state = default!;
        private bool _hasItems;

        /// <summary>The state and whether it has items, for a sliding window that subtracts.</summary>
        public (TState State, bool HasItems) Content
        {
            get => (_state, _hasItems);
            set => (_state, _hasItems) = value;
        }

        private TState Current => _hasItems ? _state : measure._seed();

        public override void Add(TSource item)
        {
            if (!_hasItems)
            {
                _state = measure._seed();
            }

            measure._add(ref _state, item);
            _hasItems = true;
        }

        public override TValue Read()
        {
            TValue value = measure._read(Current);

            // A result must never change. If it refers to the state or a part of it, leave that state to the result and go on with a copy.
            if (measure._mayShare && _hasItems && SharedReferences.Exist(_state, value))
            {
                _state = measure._merge(measure._seed(), _state);
            }

            return value;
        }

        public override void Reset(ulong randomSeed)
        {
            _state = default!;
            _hasItems = false;
        }

        public override void WritePart(StateWriter writer) => Write(writer);

        public override void LoadPart(ref StateReader reader) => Load(ref reader.Bytes);

        public void Write(ByteWriter writer)
        {
            writer.Byte(_hasItems ? 1 : 0);
            if (_hasItems)
            {
                measure.Codec.Write(writer, _state);
            }
        }

        public void Load(ref ByteReader reader)
        {
            _hasItems = reader.Number("mark of an aggregate", 0, 1) == 1;
            _state = _hasItems ? measure.Codec.Read(ref reader) : default!;
        }

        protected override void Merge(State other)
        {
            if (other._hasItems)
            {
                _state = measure._merge(Current, other._state);
                _hasItems = true;
            }
        }
    }
}
