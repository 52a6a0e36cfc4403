using Sketch.Linq.Accumulators;
using Sketch.Linq.Keys;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

internal sealed partial class KeySampleMeasure<TSource, TKey, TValue>
{
    private readonly record struct KeptKey(TKey Key, SlidingWindow<TSource, TValue> Window);

    private sealed class Window(KeySampleMeasure<TSource, TKey, TValue> measure, KeySlider slider)
        : SliderWindow<TSource, KeySample<TKey, TValue>, State, KeySlider>(slider)
    {
        protected override PartAccumulator<TSource, KeySample<TKey, TValue>> NewState() => measure.CreateStep();

        protected override State StateOf(Accumulator<TSource, KeySample<TKey, TValue>> accumulator) => (State)accumulator;

        protected override KeySample<TKey, TValue> ReadSlider() => Slider.Read();
    }

    /// <summary>Slides the sample of keys. Each kept key has a sliding window of the inner measure.</summary>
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
                if (!TryRenew(step, hashes[at], out KeptKey kept))
                {
                    Add(step, hashes[at], kept = new(members[at].Key, inner.CreateWindow()));
                }

                Current(kept.Window).Push(step, members[at].State);
            }

            AddCut(step, state.Sample.Limit);
        }

        public KeySample<TKey, TValue> Read()
        {
            ulong limit = UpdateLimit();
            var values = new GroupDictionary<TKey, TValue>(new SameHash<TKey>(keys.Hasher), Count);
            foreach (ulong hash in _sample.Hashes)
            {
                (TKey key, SlidingWindow<TSource, TValue> window) = PayloadOf(hash);
                values.Add(keys.Checked(key, hash), Current(window).Read());
            }

            return new(values, new(limit, delta));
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
                Current(entry.Payload.Window).CopyTo(state, firstStep);
            }
        }

        protected override void WritePayload(StateWriter writer, in SampleEntry<KeptKey> entry)
        {
            keys.Codec.Write(writer, keys.Checked(entry.Payload.Key, entry.Hash));
            Current(entry.Payload.Window).Write(writer);
        }

        protected override KeptKey ReadPayload(ref StateReader reader, ulong hash)
        {
            TKey key = keys.Codec.Read(ref reader.Bytes);
            reader.Require(keys.Hash(key) == hash, "its keys are not the sample that their hashes would give");
            SlidingWindow<TSource, TValue> window = inner.CreateWindow();
            window.Load(ref reader);
            return new(key, window);
        }

        private SlidingWindow<TSource, TValue> Current(SlidingWindow<TSource, TValue> window)
        {
            window.DropBefore(FirstStep);
            return window;
        }
    }
}
