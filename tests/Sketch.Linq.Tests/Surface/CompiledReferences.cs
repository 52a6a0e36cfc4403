using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace Sketch.Linq.Tests.Surface;

/// <summary>Reads which source file uses which from a compiled assembly: its signatures, its IL, and the debug symbols beside it.</summary>
internal sealed class CompiledReferences
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    // The compiler lists the files of a type under this kind, if no method's code shows them.
    private static readonly Guid TypeDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    private readonly Assembly _assembly;
    private readonly Dictionary<int, string> _files = [];

    public CompiledReferences(Assembly assembly)
    {
        _assembly = assembly;
        using var provider = MetadataReaderProvider.FromPortablePdbStream(File.OpenRead(Path.ChangeExtension(assembly.Location, "pdb")));
        MetadataReader symbols = provider.GetMetadataReader();
        foreach (MethodDebugInformationHandle method in symbols.MethodDebugInformation)
        {
            foreach (SequencePoint point in symbols.GetMethodDebugInformation(method).GetSequencePoints().Take(1))
            {
                _files[MetadataTokens.GetToken(method.ToDefinitionHandle())] = PathOf(point.Document);
            }
        }

        foreach (CustomDebugInformation entry in symbols.CustomDebugInformation.Select(symbols.GetCustomDebugInformation))
        {
            if (symbols.GetGuid(entry.Kind) == TypeDocuments)
            {
                int row = symbols.GetBlobReader(entry.Value).ReadCompressedInteger();
                _files[MetadataTokens.GetToken(entry.Parent)] = PathOf(MetadataTokens.DocumentHandle(row));
            }
        }

        string PathOf(DocumentHandle document) => symbols.GetString(symbols.GetDocument(document).Name).Replace('\\', '/');
    }

    /// <summary>Every type or member that a type names, in its declaration, its members' signatures or their code.</summary>
    public static IEnumerable<(MemberInfo User, MemberInfo Used)> UsesIn(Type type) =>
        from user in type.GetMembers(Declared).Where(member => member is FieldInfo or MethodBase).Append(type)
        from named in NamedBy(user)
        from used in WithTypeArguments(named)
        select (user, used);

    /// <summary>The file that declares a type or a member, or null for one of another assembly, or one that the compiler made.</summary>
    public string? FileOf(MemberInfo member) => member.Module.Assembly != _assembly ? null
        : _files.GetValueOrDefault(member.MetadataToken)
            ?? (member as Type)?.GetMembers(Declared).Select(inner => _files.GetValueOrDefault(inner.MetadataToken)).FirstOrDefault(IsKnown)
            ?? (member.DeclaringType is Type outer ? FileOf(outer) : null);

    private static bool IsKnown(string? file) => file is not null;

    private static IEnumerable<MemberInfo?> NamedBy(MemberInfo user) => user switch
    {
        Type type => [type.BaseType, .. type.GetInterfaces(), .. Constraints(type.GetGenericArguments())],
        FieldInfo field => [field.FieldType],
        MethodBase method =>
        [
            (method as MethodInfo)?.ReturnType, .. method.GetParameters().Select(parameter => parameter.ParameterType),
            .. Constraints(ArgumentsOf(method)), .. method.GetMethodBody()?.LocalVariables.Select(local => local.LocalType) ?? [],
            .. NamedInCode(method),
        ],
        _ => [],
    };

    private static IEnumerable<Type> Constraints(Type[] parameters) => parameters.SelectMany(type => type.GetGenericParameterConstraints());

    private static Type[] ArgumentsOf(MemberInfo member) => member switch
    {
        Type type => type.GenericTypeArguments,
        MethodInfo method => method.GetGenericArguments(),
        _ => [],
    };

    private static IEnumerable<MemberInfo> WithTypeArguments(MemberInfo? member) => member switch
    {
        null or Type { IsGenericParameter: true } => [],
        Type { HasElementType: true } type => WithTypeArguments(type.GetElementType()),
        _ => [member, .. ArgumentsOf(member).Concat(member.DeclaringType?.GenericTypeArguments ?? []).SelectMany(WithTypeArguments)],
    };

    private static IEnumerable<MemberInfo?> NamedInCode(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length;)
        {
            OperandType operand = Operands[code[at++] == 0xFE ? (short)(0xFE00 | code[at++]) : code[at - 1]];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), ArgumentsOf(method));
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
