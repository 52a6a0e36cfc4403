using System.Reflection;
using System.Text.RegularExpressions;

namespace Sketch.Linq.Tests.Surface;

public partial class LayerTests
{
    private const string Core = "src/Sketch.Linq/";

    private static readonly Assembly Library = typeof(Estimate).Assembly;

    // The first table of the architecture page lists the folders from the top down.
    private static string[] Layers =>
    [
        .. File.ReadLines(Path.Combine(RealData.RepositoryRoot, "docs", "architecture.md"))
            .SkipWhile(line => !line.StartsWith("| Folder", StringComparison.Ordinal)).Skip(2).TakeWhile(line => line != "")
            .Select(line => line.Split('`')[1]),
    ];

    [Fact]
    public void No_two_folders_of_the_core_depend_on_each_other() => InCycles(UsesBetweenFolders(Library, Core)).Should().BeEmpty();

    [Fact]
    public void A_cycle_is_found_that_no_using_line_shows() =>
        InCycles(UsesBetweenFolders(typeof(LayerTests).Assembly, "Surface/Cycle/")).Select(use => (use.From, use.To))
            .Should().BeEquivalentTo([("A", "B"), ("B", "C"), ("C", "A")]);

    [Fact]
    public void Each_folder_uses_only_those_that_the_architecture_page_lists_below_it()
    {
        string[] layers = Layers;
        Use[] uses = UsesBetweenFolders(Library, Core);
        uses.SelectMany(use => new[] { use.From, use.To }).Distinct().Should().BeEquivalentTo(layers);

        // The compiler copies a constant into the code that uses it, so only the source shows that.
        var compiled = new CompiledReferences(Library);
        ILookup<string, string> foldersOfConstants = Library.GetTypes().SelectMany(type => type.GetFields())
            .Where(field => field.IsLiteral)
            .ToLookup(field => $"{field.DeclaringType!.Name.Split('`')[0]}.{field.Name}", field => FolderOf(compiled.FileOf(field), Core)!);
        Use[] constants =
        [
            .. from folder in layers
               from file in Directory.GetFiles(Path.Combine(RealData.RepositoryRoot, Core, folder), "*.cs", SearchOption.AllDirectories)
               from line in File.ReadLines(file).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
               from match in MemberOfType().Matches(line)
               from used in foldersOfConstants[$"{match.Groups[1]}.{match.Groups[2]}"]
               select new Use(folder, used, file),
        ];
        constants.Should().Contain(use => use.From == "Operators" && use.To == "Statistics", "the operators' defaults are constants");
        uses.Concat(constants).Where(use => Array.IndexOf(layers, use.To) < Array.IndexOf(layers, use.From)).Should().BeEmpty();
    }

    [Fact]
    public void An_internal_type_below_the_operators_is_in_the_namespace_of_its_folder()
    {
        var compiled = new CompiledReferences(Library);
        (from type in Library.GetTypes()
         let folder = FolderOf(compiled.FileOf(type), Core)
         where type.IsNotPublic && folder is not (null or "Operators")
         select (type, IsInPlace: $"{type.Namespace}.".StartsWith($"Sketch.Linq.{folder}.", StringComparison.Ordinal)))
            .Should().NotBeEmpty().And.OnlyContain(found => found.IsInPlace);
    }

    private static Use[] UsesBetweenFolders(Assembly assembly, string root)
    {
        var compiled = new CompiledReferences(assembly);
        IEnumerable<Use> uses =
            from type in assembly.GetTypes()
            where FolderOf(compiled.FileOf(type), root) is not null
            from use in CompiledReferences.UsesIn(type)
            let user = FolderOf(compiled.FileOf(use.User), root)
            let used = FolderOf(compiled.FileOf(use.Used), root)
            where user is not null && used is not null && user != used
            select new Use(user, used, $"{type.Name}.{use.User.Name} uses {use.Used.DeclaringType?.Name}.{use.Used.Name}");
        return [.. uses.DistinctBy(use => (use.From, use.To))];
    }

    private static string? FolderOf(string? file, string root) =>
        file?.Split(root) is [_, string inside] && inside.Split('/') is [string folder and not "obj", _, ..] ? folder : null;

    // A folder that uses nothing, or that nothing uses, is in no cycle. What is left when all those are gone is.
    private static Use[] InCycles(Use[] uses)
    {
        Use[] left = Array.FindAll(uses, use => uses.Any(next => next.From == use.To) && uses.Any(before => before.To == use.From));
        return left.Length == uses.Length ? left : InCycles(left);
    }

    [GeneratedRegex(@"\b([A-Z]\w+)(?:<\w+>)?\.([A-Z]\w+)")]
    private static partial Regex MemberOfType();

    private sealed record Use(string From, string To, string Example);
}
