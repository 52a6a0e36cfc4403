namespace Sketch.Linq.Keys;

/// <summary>Encodes a key as the 32-bit hash code that a comparer gives it, for <see cref="KeyEncoder.FromComparer"/>.</summary>
internal sealed class ComparerEncoder<T>(IEqualityComparer<T> comparer, CollisionWatch<T>? watch)
    : KeyEncoder<T>($"comparer {comparer.GetType().Name}")
{
    internal override IEqualityComparer<T> Comparer { get; } = comparer;

    internal override KeyEncoder<T> AllowingCollisions => new ComparerEncoder<T>(Comparer, null);

    internal override bool IsPortable => false;

    public override void Encode(T key, ref KeyWriter writer)
    {
        if (key is null)
        {
            writer.WriteTag(KeyForm.Null);
            return;
        }

        int code = Comparer.GetHashCode(key);
        watch?.See(key, code);
        Words.Write(code, ref writer);
    }

    internal override bool AgreesWith(KeyEncoder<T> other) => other is ComparerEncoder<T> twin && Comparer.Equals(twin.Comparer);
}
