using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Sketch.Orleans.Tests;

/// <summary>Sketch.Orleans can see all of the core's internals, and may use only those in Sketch.Linq.Clustering.</summary>
public partial class CoreContractTests
{
    private const string Contract = "Sketch.Linq.Clustering";

    private static readonly Assembly Core = typeof(Estimate).Assembly;

    [Fact]
    public void The_compiled_package_uses_no_other_internal_type_or_member()
    {
        MemberInfo[] used = [.. ReferencesOf(typeof(SketchCluster).Module).Where(member => member.Module == Core.ManifestModule)];

        used.OfType<MethodBase>().Should().Contain(method => TypeOf(method).IsGenericType, "members of generic types must be found too");
        string.Join('\n', used.Where(member => !IsPublic(member) && TypeOf(member).Namespace != Contract)
            .Select(member => $"{TypeOf(member).Name}: {member.Name}").Distinct()).Should().BeEmpty();
    }

    // The compiler copies a constant into the code that uses it, so only the source shows where the constant came from.
    [Fact]
    public void Its_source_names_no_other_internal_namespace()
    {
        string root = Path.Combine(RealData.RepositoryRoot, "src", "Sketch.Orleans");
        string[] internalNamespaces =
            [.. Core.GetTypes().Select(type => type.Namespace).Except(Core.ExportedTypes.Select(type => type.Namespace)).OfType<string>()];

        (from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories).Concat(Directory.EnumerateFiles(root, "*.csproj"))
         where !Path.GetRelativePath(root, file).StartsWith("obj", StringComparison.Ordinal)
         from match in CoreNamespace().Matches(File.ReadAllText(file))
         where internalNamespaces.Any(name => $"{name}.".StartsWith($"{match.Value}.", StringComparison.Ordinal))
         select (File: Path.GetFileName(file), Namespace: match.Value))
            .Should().NotBeEmpty().And.OnlyContain(found => found.Namespace == Contract);
    }

    /// <summary>Every type that a module refers to, and every method and field that it uses of the core's public types.</summary>
    private static MemberInfo[] ReferencesOf(Module module)
    {
        using var image = new PEReader(File.OpenRead(module.FullyQualifiedName));
        MetadataReader metadata = image.GetMetadataReader();

        // A member of Measure<T, U> resolves only if T and U are given. Any type will do, as long as they have no constraints.
        Type[] arguments = [.. Enumerable.Repeat(typeof(object), 8)];
        return
        [
            .. metadata.TypeReferences.Select(type => module.ResolveType(MetadataTokens.GetToken(type))),
            .. from member in metadata.MemberReferences
               where DefinitionOf(metadata.GetMemberReference(member).Parent) is { IsVisible: true } type && type.Assembly == Core
               select module.ResolveMember(MetadataTokens.GetToken(member), arguments, arguments)!,
        ];

        // The signature of a generic type has GENERICINST, then CLASS or VALUETYPE, and then the type's definition.
        Type? DefinitionOf(EntityHandle parent)
        {
            if (parent.Kind != HandleKind.TypeSpecification)
            {
                return parent.Kind == HandleKind.TypeReference ? module.ResolveType(MetadataTokens.GetToken(parent)) : null;
            }

            BlobReader signature = metadata.GetBlobReader(metadata.GetTypeSpecification((TypeSpecificationHandle)parent).Signature);
            bool isGeneric = signature.ReadSignatureTypeCode() == SignatureTypeCode.GenericTypeInstance
                && signature.ReadSignatureTypeCode() == SignatureTypeCode.TypeHandle;
            return isGeneric ? DefinitionOf(signature.ReadTypeHandle()) : null;
        }
    }

    private static Type TypeOf(MemberInfo member) => member as Type ?? member.DeclaringType!;

    private static bool IsPublic(MemberInfo member) =>
        TypeOf(member) is var type && (type.IsGenericType ? type.GetGenericTypeDefinition() : type).IsVisible
        && member is Type or MethodBase { IsPublic: true } or FieldInfo { IsPublic: true };

    [GeneratedRegex(@"Sketch\.Linq\.\w+")]
    private static partial Regex CoreNamespace();
}
