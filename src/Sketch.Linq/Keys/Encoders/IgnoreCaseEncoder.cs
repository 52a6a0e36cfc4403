namespace Sketch.Linq.Keys;

internal sealed class IgnoreCaseEncoder() : KeyEncoder<string?>("text-ignore-case")
{
    private const int StackChars = 128;

    // Beyond the basic plane, every script puts a small letter at most this far after its capital.
    private const int FarthestCapital = 64;

    public override void Encode(string? key, ref KeyWriter writer)
    {
        if (key is null)
        {
            writer.WriteTag(KeyForm.Null);
            return;
        }

        char[]? rented = key.Length > StackChars ? ArrayPool<char>.Shared.Rent(key.Length) : null;
        Span<char> upper = (rented ?? stackalloc char[StackChars])[..key.Length];
        if (Ascii.ToUpper(key, upper, out _) != OperationStatus.Done)
        {
            ToUpper(key, upper);
        }

        writer.Write((ReadOnlySpan<char>)upper);
        if (rented is not null)
        {
            ArrayPool<char>.Shared.Return(rented);
        }
    }

    // ToUpperInvariant differs from the comparer: it equates the long s with S, and for surrogate pairs it asks the machine's
    // ICU, where the comparer has the runtime's own tables. So the comparer has the last word.
    private static void ToUpper(ReadOnlySpan<char> text, Span<char> upper)
    {
        _ = text.ToUpperInvariant(upper);
        for (int i = 0; i < text.Length; i++)
        {
            if (i + 1 < text.Length && Rune.TryCreate(text[i], text[i + 1], out Rune letter))
            {
                // The search ends at the letter itself.
                int candidate = Rune.IsLower(letter) ? letter.Value - FarthestCapital : letter.Value;
                do
                {
                    _ = new Rune(candidate++).EncodeToUtf16(upper[i..]);
                }
                while (!Same(text.Slice(i, 2), upper.Slice(i, 2)));
                i++;
            }
            else if (upper[i] != text[i] && !Same(text.Slice(i, 1), upper.Slice(i, 1)))
            {
                upper[i] = text[i];
            }
        }
    }

    private static bool Same(ReadOnlySpan<char> left, ReadOnlySpan<char> right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);
}
