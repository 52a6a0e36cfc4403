namespace Sketch.Linq.Interop;

/// <summary>Turns keys into the coupons of DataSketches' HLL. It takes only the types that the library has a hash for.</summary>
internal sealed class DataSketchesKeys<T>(KeyEncoder<T> keys) : KeyEncoder<T>(keys.Name)
{
    private static readonly DataSketchesKeys<T>? Instance = IsSupported(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T))
        ? new(DefaultEncoder<T>.Get())
        : null;

    private readonly bool _hasWords = keys is WordEncoder<T>;

    /// <exception cref="NotSupportedException">DataSketches has no hash for the key type.</exception>
    public static KeyHasher<T> Hasher() => new(
        Instance ?? throw new NotSupportedException(
            $"DataSketches has no hash for a {KeyTypes.Display(typeof(T))}. Select the string, the bytes or the number of up to " +
            "64 bits that your other writers sketch, such as key => key.ToString()."),
        seed: 0);

    public override void Encode(T key, ref KeyWriter writer) => keys.Encode(key, ref writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash) =>
        _hasWords ? Coupons.Of(Murmur3.Halves(Words.Of(key), Murmur3.DataSketchesSeed)) : keys.HashForm(key, default(FormHash));

    private static bool IsSupported(Type type) =>
        type.IsPrimitive ? ScalarNames.Of(type) is ScalarNames.Integer or ScalarNames.Float : ScalarNames.IsBytes(type);

    private readonly struct FormHash : IKeyHash
    {
        public ulong Of(KeyForm form, scoped ReadOnlySpan<byte> payload) =>
            payload.IsEmpty ? Hll.NoKey : Coupons.Of(Murmur3.Halves(payload, Murmur3.DataSketchesSeed));
    }
}
