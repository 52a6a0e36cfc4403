namespace Sketch.Linq.Keys;

internal sealed class ComparerEncoder<T>(IEqualityComparer<T> comparer) : KeyEncoder<T>($"comparer {comparer.GetType().Name}")
{
    internal override IEqualityComparer<T> Comparer { get; } = comparer;

    internal override bool IsPortable => false;

    public override void Encode(T key, ref KeyWriter writer)
    {
        if (key is null)
        {
            writer.WriteTag(KeyForm.Null);
        }
        else
        {
            Words.Write(Comparer.GetHashCode(key), ref writer);
        }
    }

    internal override bool AgreesWith(KeyEncoder<T> other) => other is ComparerEncoder<T> twin && Comparer.Equals(twin.Comparer);
}
