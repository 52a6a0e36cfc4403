namespace Sketch.Linq.Storage;

/// <summary>
/// Checks and prints the names in stored bytes. Whatever a member called <c>StoredName</c> returns is part of the stored format, so
/// its wording never changes. An error message may quote such a name, and can otherwise be reworded freely.
/// </summary>
internal static class StoredText
{
    private const int MostQuoted = 1000;

    /// <summary>Gives text as it would come back from UTF-8, which replaces a lone surrogate.</summary>
    public static string AsStored(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));

    /// <summary>Checks a name that a user gives to something stored.</summary>
    public static string CheckName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return name.Length is > 0 and <= 200 && name == AsStored(name) ? name : throw new ArgumentException(
            "A name is stored as UTF-8, and must have from 1 to 200 characters, with no lone surrogate.", nameof(name));
    }

    /// <summary>Makes the error for bytes that were stored under another name than the one that is loading them.</summary>
    public static InvalidDataException OfAnother(string stored, string expected, string cause = "") => new(
        $"The bytes hold \"{Quote(stored)}\", but are being loaded as \"{Quote(expected)}\". {cause}" +
        "Load them with the shape, the measures and the options that stored them, or start without them.");

    /// <summary>Shortens stored text and replaces its control characters, so that it is safe to print.</summary>
    public static string Quote(string text) => string.Concat(text.Take(MostQuoted).Select(c => char.IsControl(c) ? '?' : c));
}
