namespace Sketch.Linq.Calendars;

/// <summary>Resolves a stored time zone id, which may be a Windows id or an old IANA name that this machine lacks.</summary>
/// <param name="findInstalled">Gives the zone that the machine has under a name, or null.</param>
/// <param name="folder">Where the machine keeps the time zone database.</param>
internal sealed class ZoneNames(Func<string, TimeZoneInfo?> findInstalled, string folder)
{
    public const string Unknown =
        "This machine doesn't know the stored zone, so it can't compare the steps. Install the zone (old names are in the package " +
        "tzdata-legacy), or give yours that id with TimeZoneInfo.CreateCustomTimeZone. ";

    private const int LongestId = 100;

    public static ZoneNames OfMachine { get; } = new(
        static id => TimeZoneInfo.TryFindSystemTimeZoneById(id, out TimeZoneInfo? zone) ? zone : null,
        Environment.GetEnvironmentVariable("TZDIR") ?? "/usr/share/zoneinfo");

    private Dictionary<string, string> CurrentNames => field ??= ReadCurrentNames();

    /// <param name="id">The zone's id in the stored bytes.</param>
    /// <param name="ours">
    /// The zone of the loading query. It is the result if it has that id but isn't installed, like a custom zone.
    /// </param>
    public TimeZoneInfo? Find(string id, TimeZoneInfo ours)
    {
        // The id comes from untrusted bytes, and the system uses it as a file name, so nothing that could leave the folder is passed on.
        if (id.Length is 0 or > LongestId || id[0] == '/' || id.Contains("..", StringComparison.Ordinal) || id.Any(char.IsControl))
        {
            return null;
        }

        // A Windows id maps to one IANA zone, often by an old name: "India Standard Time" is Asia/Calcutta. We never convert the other way,
        // because zones with different rules share a Windows id.
        string iana = TimeZoneInfo.TryConvertWindowsIdToIanaId(id, out string? converted) ? converted : id;
        return Named(id) ?? Named(iana) ?? (CurrentNames.TryGetValue(iana, out string? current) ? Named(current) : null);

        // Unix calls its zone "Local" when it can't tell the name.
        TimeZoneInfo? Named(string name) => name == "Local" ? TimeZoneInfo.Local : findInstalled(name) ?? (name == ours.Id ? ours : null);
    }

    // The database's text lists every old name, as in "L Asia/Kolkata Asia/Calcutta", even where the old names have no files.
    private Dictionary<string, string> ReadCurrentNames()
    {
        Dictionary<string, string> names = [];
        try
        {
            foreach (string line in File.ReadLines(Path.Combine(folder, "tzdata.zi")))
            {
                if (line.Split(' ') is ["L", string current, string old])
                {
                    names[old] = current;
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without the list an old name stays unknown, and the refusal says what to install.
        }

        return names;
    }
}
