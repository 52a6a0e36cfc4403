using System.Text.RegularExpressions;

namespace Sketch.Linq.Tests.Surface;

public partial class LayerTests
{
    // From the top down, as in docs/architecture.md.
    private static readonly string[] Layers =
    [
        "Operators", "Live", "Kept", "Interop", "Execution", "Passes", "Measures", "Sliding", "Accumulators", "Options", "Storage",
        "Calendars", "Sketches", "Keys", "Hashing", "Statistics", "Vectors",
    ];

    [Fact]
    public void No_folder_uses_one_above_it()
    {
        string source = Path.Combine(RealData.RepositoryRoot, "src", "Sketch.Linq");
        string[] folders = [.. Directory.GetDirectories(source).Select(folder => Path.GetFileName(folder)).Except(["bin", "obj"])];
        folders.Should().NotBeEmpty().And.BeSubsetOf(Layers);

        (from folder in folders
         from file in Directory.EnumerateFiles(Path.Combine(source, folder), "*.cs", SearchOption.AllDirectories)
         from match in Import().Matches(File.ReadAllText(file))
         where Array.IndexOf(Layers, match.Groups[1].Value) < Array.IndexOf(Layers, folder)
         select $"{file}: {match.Value}").Should().BeEmpty();
    }

    [GeneratedRegex(@"using Sketch\.Linq\.(\w+)")]
    private static partial Regex Import();
}
