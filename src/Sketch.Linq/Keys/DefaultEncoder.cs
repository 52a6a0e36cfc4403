namespace Sketch.Linq.Keys;

/// <summary>Chooses the built-in encoder of a key type, once.</summary>
internal static class DefaultEncoder<T>
{
    private static readonly KeyEncoder<T>? Instance = Create(out Refusal);
    private static readonly string? Refusal;

    /// <exception cref="NotSupportedException">The type has no built-in encoding.</exception>
    public static KeyEncoder<T> Get() => Instance ?? throw new NotSupportedException(Refusal);

    private static KeyEncoder<T>? Create(out string? refusal)
    {
        refusal = null;
        try
        {
            return typeof(T) == typeof(string) ? (KeyEncoder<T>)(object)new StringEncoder()
                : ScalarNames.OfWord(typeof(T)) is string word ? new WordEncoder<T>(word)
                : ScalarNames.Of(typeof(T)) is string scalar ? new ScalarEncoder<T>(scalar)
                : RuntimeTypes.AreUsedFor(typeof(T)) ? new RuntimeTypeEncoder<T>()
                : CreateComposite(KeyTypes.NameOf(typeof(T)));
        }
        catch (NotSupportedException error)
        {
            // This runs in a static initializer, which would wrap the error in a TypeInitializationException. Get throws it instead.
            refusal = error.Message;
            return null;
        }
    }

    private static KeyEncoder<T> CreateComposite(string name)
    {
        KeyEncoder<T> general = RuntimeFeature.IsDynamicCodeSupported ? CompositeEncoder.Create<T>(name) : new BoxedEncoder<T>(name);
        return IntegerPairEncoder<T>.Fits ? new IntegerPairEncoder<T>(general) : general;
    }
}
