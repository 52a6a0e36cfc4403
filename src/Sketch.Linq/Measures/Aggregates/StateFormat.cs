namespace Sketch.Linq;

/// <summary>Stores the state of your own measure, so that checkpoints, live objects and summaries can hold it.</summary>
/// <typeparam name="TState">The type of the state.</typeparam>
/// <example><code>new StateFormat&lt;long&gt;("flags 1", BitConverter.GetBytes, bytes => BitConverter.ToInt64(bytes))</code></example>
public sealed class StateFormat<TState>
{
    /// <summary>Creates a format from two functions. Their exceptions come through as they are.</summary>
    /// <param name="name">
    /// From 1 to 200 characters. Only a format of the same name loads the bytes, so take a new one when their meaning changes.
    /// </param>
    /// <param name="toBytes">Gives the bytes of a state, and leaves it as it is.</param>
    /// <param name="fromBytes">Makes a new state from those bytes. It may keep the array.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The name is empty or too long, or has a lone surrogate.</exception>
    public StateFormat(string name, Func<TState, byte[]> toBytes, Func<byte[], TState> fromBytes)
    {
        StoredText.CheckName(name);
        ArgumentNullException.ThrowIfNull(toBytes);
        ArgumentNullException.ThrowIfNull(fromBytes);
        Codec = Codecs.Foreign(
            $"aggregate \"{name}\"",
            state => toBytes(state) ?? throw new InvalidOperationException(
                $"The toBytes of the format \"{StoredText.Quote(name)}\" returned null. Return an empty array for an empty state."),
            fromBytes);
    }

    internal SketchCodec<TState> Codec { get; }
}
