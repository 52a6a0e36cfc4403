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
        if (typeof(T) == typeof(string))
        {
            return (KeyEncoder<T>)(object)new StringEncoder();
        }

        if (ScalarNames.OfWord(typeof(T)) is string word)
        {
            return new WordEncoder<T>(word);
        }

        if (ScalarNames.Of(typeof(T)) is string scalar)
        {
            return new ScalarEncoder<T>(scalar);
        }

        if (RuntimeTypes.Decide(typeof(T)))
        {
            return new RuntimeTypeEncoder<T>();
        }

        try
        {
            string name = KeyTypes.NameOf(typeof(T));
            KeyEncoder<T> general = RuntimeFeature.IsDynamicCodeSupported ? CompositeEncoder.Create<T>(name) : new BoxedEncoder<T>(name);
            return IntegerPairEncoder<T>.Fits ? new IntegerPairEncoder<T>(general) : general;
        }
        catch (NotSupportedException error)
        {
            // Thrown from here, it would reach the caller wrapped in a TypeInitializationException.
            refusal = error.Message;
            return null;
        }
    }
}
