namespace Sketch.Linq.Storage;

/// <summary>Creates the codec for each kind of plan. Where a kind has a <see cref="StoredSketch"/> format, the codec embeds it.</summary>
internal static class Codecs
{
    public static SketchCodec<T> Of<T>(string description, Action<ByteWriter, T> write, ReadValue<T> read) =>
        new Delegated<T>(description, write, read);

    public static SketchCodec<DistinctCounter> Of(DistinctPlan plan) => new Embedded<DistinctPlan, DistinctCounter>(
        "distinct", plan, plan.Accuracy, static sketch => new DistinctBody(sketch),
        static (plan, body) => body is DistinctBody distinct && distinct.Counter.Plan == plan ? distinct.Counter : null);

    public static SketchCodec<F2Counter> Of(F2Plan plan) => new Embedded<F2Plan, F2Counter>(
        "F2", plan, plan.Accuracy, static sketch => new F2Body(sketch),
        static (plan, body) => body is F2Body f2 && f2.Counter.Plan == plan ? f2.Counter : null);

    public static SketchCodec<Morris> Of(MorrisPlan plan) => new Embedded<MorrisPlan, Morris>(
        plan.ExactLimit == MorrisPlan.MaxExactLimit ? "first moment" : "approximate count", plan, plan.Accuracy,
        static sketch => new CountBody(Masked(sketch.Plan, sketch)),
        static (plan, body) =>
            body is CountBody count && count.Counter.Plan.ExactLimit == plan.ExactLimit ? Masked(plan, count.Counter) : null);

    public static SketchCodec<ThetaSample> Of(SetPlan plan) => new Embedded<SetPlan, ThetaSample>(
        "set", plan, plan.Accuracy, static sketch => new SetBody(sketch),
        static (plan, body) => body is SetBody { Sample: { Ceiling: null } sample } && sample.Plan == plan
            && (sample.IsExact || sample.Count == plan.Capacity) ? sample : null);

    public static SketchCodec<NetDistinctCounter> Of(NetDistinctPlan plan) => new NetDistinctCodec(plan);

    public static SketchCodec<ProfileSketch> Of(ProfilePlan plan) => new ProfileCodec(Of(plan.Distinct), Of(plan.F2));

    /// <summary>The codec of a sketch that is stored in another system's format, or in a format that the user supplies.</summary>
    public static SketchCodec<TSketch> Foreign<TSketch>(string name, Func<TSketch, byte[]> toBytes, Func<byte[], TSketch> fromBytes) =>
        Of<TSketch>(name, (writer, sketch) => writer.Sized(toBytes(sketch)), (ref reader) => fromBytes(reader.Sized().ToArray()));

    public static string StoredName(string kind, Accuracy accuracy) =>
        FormattableString.Invariant($"{kind} at epsilon {accuracy.Epsilon:R} and delta {accuracy.Delta:R}");

    // The random stream of ApproxCount would reveal its seed, which may also be the secret seed of the keys. So the stream is stored XORed
    // with a digest of the seed, and the same call unmasks it.
    private static Morris Masked(MorrisPlan plan, Morris counter) =>
        counter.On(plan, plan.Seed == 0 ? counter.Stream : counter.Stream ^ Fingerprints.StreamOf(plan.Seed));

    private sealed class Embedded<TPlan, TSketch>(
        string kind, TPlan plan, Accuracy accuracy, Func<TSketch, SketchBody> wrap, Func<TPlan, SketchBody, TSketch?> unwrap)
        : SketchCodec<TSketch>
        where TSketch : class
    {
        public override string StoredName() => Codecs.StoredName(kind, accuracy);

        // The fingerprints are 0, because the state's stored name already identifies the key encoding and the seed.
        public override void Write(ByteWriter writer, TSketch sketch) => writer.Sized(new StoredSketch(wrap(sketch), 0, 0).ToBytes());

        public override TSketch Read(ref ByteReader reader)
        {
            SketchBody body = StoredSketch.Read(reader.Sized()).Body;
            return (body.Accuracy == accuracy ? unwrap(plan, body) : null) ?? throw reader.Damaged("it holds a sketch of another measure");
        }
    }

    private sealed class Delegated<T>(string description, Action<ByteWriter, T> write, ReadValue<T> read) : SketchCodec<T>
    {
        public override string StoredName() => description;

        public override void Write(ByteWriter writer, T sketch) => write(writer, sketch);

        public override T Read(ref ByteReader reader) => read(ref reader);
    }

    private sealed class ProfileCodec(SketchCodec<DistinctCounter> distinct, SketchCodec<F2Counter> f2) : SketchCodec<ProfileSketch>
    {
        public override string StoredName() => $"profile with {distinct.StoredName()}, and {f2.StoredName()}";

        public override void Write(ByteWriter writer, ProfileSketch sketch)
        {
            distinct.Write(writer, sketch.Distinct);
            f2.Write(writer, sketch.F2);
            writer.Number(sketch.Count);
        }

        public override ProfileSketch Read(ref ByteReader reader) =>
            new(distinct.Read(ref reader), f2.Read(ref reader), reader.Number("count"));
    }
}
