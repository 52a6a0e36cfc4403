namespace Sketch.Linq.Measures;

internal sealed partial class KeySampleMeasure<TSource, TKey, TValue>
{
    /// <summary>A key with the state of its one step, or with a window once it has been in several. Most keys never need one.</summary>
    private readonly record struct KeptKey(TKey Key, Accumulator<TSource, TValue>? Only, SlidingWindow<TSource, TValue>? Window);

    private sealed class Window(KeySampleMeasure<TSource, TKey, TValue> measure, KeySlider slider)
        : SliderWindow<TSource, KeySample<TKey, TValue>, State, KeySlider>(slider)
    {
        protected override PartAccumulator<TSource, KeySample<TKey, TValue>> NewState() => measure.CreateStep();

        protected override KeySample<TKey, TValue> ReadSlider() => Slider.Read();
    }

    /// <summary>Slides the sample of keys. Each kept key has its own steps of the inner measure.</summary>
    /// <remarks>
    /// A key in the window's sample was in the sample of every step that it had items in, so its own window lacks none of them. That
    /// window drops its old steps only when it is used, so that a step touches no key but its own and the sampled ones.
    /// </remarks>
    private sealed class KeySlider(KeptKeys<TKey> keys, Measure<TSource, TValue> inner, int samples, double delta)
        : SampleSlider<State, KeptKey>(samples)
    {
        private readonly SortedSample _sample = new();

        public override void Push(long step, State state)
        {
            ReadOnlySpan<ulong> hashes = state.Sample.Trimmed().Hashes;
            ReadOnlySpan<Member> members = state.Sample.Payloads;
            for (int at = 0; at < hashes.Length; at++)
            {
                // A sample never uses a key's state again once it is cleared, so we can keep that state without a copy.
                LookAhead(hashes, at);
                var kept = new KeptKey(members[at].Key, members[at].State, Window: null);
                if (TryFind(hashes[at], out SampleEntry<KeptKey> earlier))
                {
                    kept = new(earlier.Payload.Key, Only: null, WindowOf(in earlier));
                    kept.Window!.Push(step, members[at].State);
                }

                Add(step, hashes[at], kept);
            }

            AddCut(step, state.Sample.Limit);
        }

        public KeySample<TKey, TValue> Read()
        {
            ulong limit = UpdateLimit();
            ReadOnlySpan<ulong> hashes = _sample.Hashes;
            var members = new KeyValuePair<TKey, TValue>[hashes.Length];

            // Finding a key and reading its state each miss the cache. Doing one for a block of keys before the other overlaps the waits.
            var block = new SampleEntry<KeptKey>[Math.Min(hashes.Length, 64)];
            for (int start = 0; start < hashes.Length; start += block.Length)
            {
                int length = Math.Min(block.Length, hashes.Length - start);
                for (int at = 0; at < length; at++)
                {
                    LookAhead(hashes, start + at);
                    TryFind(hashes[start + at], out block[at]);
                    Prefetch.Object(block[at].Payload.Only ?? (object)block[at].Payload.Window!);
                }

                for (int at = 0; at < length; at++)
                {
                    (TKey key, Accumulator<TSource, TValue>? only, _) = block[at].Payload;
                    TValue value = only is null ? WindowOf(in block[at]).Read() : only.Read();
                    members[start + at] = new(keys.Checked(key, block[at].Hash), value);
                }
            }

            return new(members, keys.Hasher, new(limit, delta));
        }

        protected override void OnSampled(ulong hash, KeptKey payload, int sign) => _sample.Toggle(hash);

        protected override void Restore(State total, in SampleEntry<KeptKey> entry, long firstStep)
        {
            if (entry.Kind == EntryKind.Cut)
            {
                total.Sample.Lower(entry.Hash - 1);
            }
            else if (total.StateOf(entry.Hash, entry.Payload.Key) is Accumulator<TSource, TValue> state)
            {
                WindowOf(in entry).CopyTo(state, firstStep);
            }
        }

        protected override void WritePayload(StateWriter writer, in SampleEntry<KeptKey> entry)
        {
            keys.Codec.Write(writer, keys.Checked(entry.Payload.Key, entry.Hash));

            // A key comes back in the form that it has, as a window may order ties otherwise than a step's own state does.
            writer.Byte(entry.Payload.Only is null ? 0 : 1);
            if (entry.Payload.Only is Accumulator<TSource, TValue> only)
            {
                writer.Parts(only);
            }
            else
            {
                WindowOf(in entry).Write(writer);
            }
        }

        protected override KeptKey ReadPayload(ref StateReader reader, ulong hash)
        {
            TKey key = keys.Codec.Read(ref reader.Bytes);
            reader.Require(keys.Hash(key) == hash, "its keys are not the sample that their hashes would give");
            if (reader.Number("mark of a key with one step", 0, 1) == 1)
            {
                Accumulator<TSource, TValue> only = inner.Create(new(Population.Many));
                reader.Parts(only);
                return new(key, only, Window: null);
            }

            SlidingWindow<TSource, TValue> window = inner.CreateWindow();
            window.Load(ref reader);
            return new(key, Only: null, window);
        }

        /// <summary>Gives a key's window without its expired steps. For a key with one step, that is a new window.</summary>
        private SlidingWindow<TSource, TValue> WindowOf(in SampleEntry<KeptKey> entry)
        {
            SlidingWindow<TSource, TValue> window = entry.Payload.Window ?? inner.CreateWindow();
            if (entry.Payload.Only is Accumulator<TSource, TValue> only)
            {
                window.Push(entry.Step, only);
            }

            window.DropBefore(FirstStep);
            return window;
        }
    }
}
