namespace Sketch.Linq.Keys;

/// <summary>Encodes a string in upper case, so that keys are equal as under <see cref="StringComparer.OrdinalIgnoreCase"/>.</summary>
internal sealed class IgnoreCaseEncoder() : KeyEncoder<string?>("text-ignore-case")
{
    private const int StackChars = 128;

    // Outside Unicode's Basic Multilingual Plane, a lowercase letter is at most this many code points after its capital.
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

    // ToUpperInvariant differs from OrdinalIgnoreCase: it equates the long s with S, and for surrogate pairs it asks the machine's ICU,
    // whereas the comparer uses the runtime's own tables. So each mapping is kept only if the comparer agrees with it.
    private static void ToUpper(ReadOnlySpan<char> text, Span<char> upper)
    {
        _ = text.ToUpperInvariant(upper);
        for (int i = 0; i < text.Length; i++)
        {
            if (i + 1 < text.Length && Rune.TryCreate(text[i], text[i + 1], out Rune letter))
            {
                // Find the lowest code point that the comparer equates with the letter. At the latest, that is the letter itself.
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
