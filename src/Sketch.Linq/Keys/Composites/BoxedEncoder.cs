using System.Globalization;
using System.Runtime.CompilerServices;

namespace Sketch.Linq.Keys;

/// <summary>
/// Nullable values, tuples and pairs under Native AOT, where no code can be generated. It boxes each key, and writes
/// the same parts as <see cref="MemberWriter"/>.
/// </summary>
internal sealed class BoxedEncoder<T>(string name) : KeyEncoder<T>(name)
{
    private const int ItemsBeforeRest = 7;

    public override void Encode(T key, ref KeyWriter writer) => Write(key, ref writer);

    private static void Write(object? key, ref KeyWriter writer)
    {
        switch (key)
        {
            case Enum value:
                Words.Write(Convert.ChangeType(value, value.GetTypeCode(), CultureInfo.InvariantCulture), ref writer);
                break;
            case ITuple tuple:
                writer.WriteTag(KeyForm.Members);
                for (int i = 0; i < tuple.Length; i++)
                {
                    // ITuple flattens a long tuple, whose fields nest after every seventh item.
                    if (i > 0 && i % ItemsBeforeRest == 0)
                    {
                        writer.WriteTag(KeyForm.Members);
                    }

                    Write(tuple[i], ref writer);
                }

                break;
            case not null when KeyTypes.IsPair(key.GetType()):
                Write(Pairs.AsTuple(key), ref writer);
                break;
            default:
                Scalars.Write(key, ref writer);
                break;
        }
    }
}
