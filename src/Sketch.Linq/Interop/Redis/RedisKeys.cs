namespace Sketch.Linq.Interop;

/// <summary>Hashes keys as Redis does. It takes only the types that every client sends as the same bytes.</summary>
internal sealed class RedisKeys<T>(KeyEncoder<T> keys) : KeyEncoder<T>(keys.Name)
{
    private static readonly RedisKeys<T>? Instance = IsSupported(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T))
        ? new(DefaultEncoder<T>.Get())
        : null;

    /// <exception cref="NotSupportedException">Clients differ on the key type.</exception>
    public static KeyHasher<T> Hasher() => new(
        Instance ?? throw new NotSupportedException(
            $"Redis clients don't agree on the bytes of a {KeyTypes.Display(typeof(T))}. Select the string, the bytes or the integer " +
            "of up to 64 bits that your other writers pass to PFADD, such as key => key.ToString()."),
        seed: 0);

    public override void Encode(T key, ref KeyWriter writer) => keys.Encode(key, ref writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override ulong Hash(T key, in KeyHash hash) => Hll.OfKey(keys.HashForm(key, default(RedisHash)));

    // Enums are left out, because one client may send the name and another the number.
    private static bool IsSupported(Type type) =>
        type.IsPrimitive ? ScalarNames.Of(type) == ScalarNames.Integer : ScalarNames.IsBytes(type);
}
