using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using FluentAssertions;

namespace Sketch.Testing;

/// <summary>Reads a library's public methods by reflection, and calls each with one bad argument among good ones.</summary>
/// <param name="assemblies">The libraries.</param>
/// <param name="typeArgument">The type to put in for a type parameter.</param>
/// <param name="sample">A good value for a type and a parameter name, or null to leave it to this class.</param>
public sealed class PublicSurface(Assembly[] assemblies, Func<Type, Type> typeArgument, Func<Type, string?, object?> sample)
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
    private static readonly Type[] SourceKinds = [typeof(IEnumerable<>), typeof(IAsyncEnumerable<>), typeof(IObservable<>)];

    public IEnumerable<MethodInfo> Operators =>
        assemblies.SelectMany(assembly => assembly.ExportedTypes).SelectMany(type => type.GetMethods(Declared))
            .Where(method => method.IsDefined(typeof(ExtensionAttribute)));

    /// <summary>The operators on one kind of source, spelled so that the same operator reads the same on every kind.</summary>
    public IEnumerable<string> OperatorsOn(Type kind) =>
        Operators.Where(method => KindOf(method.GetParameters()[0].ParameterType) == kind).Select(method => Spell(method, skip: 1));

    /// <summary>A method's name, parameters and defaults, without what differs between the kinds of source.</summary>
    public static string Spell(MethodInfo method, int skip)
    {
        IEnumerable<string> parameters = method.GetParameters().Skip(skip)
            .Where(parameter => parameter.ParameterType != typeof(CancellationToken)).Select(parameter =>
            parameter.Name is "timeProvider" or "scheduler" ? $"clock {parameter.IsOptional}"
            : $"{(SourceKinds.Contains(KindOf(parameter.ParameterType)) ? "source" : parameter.ParameterType)} "
                + $"{parameter.Name} = {parameter.DefaultValue}");
        string name = method.Name.EndsWith("Async", StringComparison.Ordinal) ? method.Name[..^5] : method.Name;
        return $"{name}({string.Join(", ", parameters)})";
    }

    /// <returns>How many parameters it tried.</returns>
    public int ShouldRefuseNulls()
    {
        var nullability = new NullabilityInfoContext();
        return ShouldRefuse<ArgumentNullException>(
            parameter =>
                !parameter.ParameterType.IsValueType && !parameter.ParameterType.IsGenericParameter
                    && nullability.Create(parameter).WriteState == NullabilityState.NotNull,
            bad: null);
    }

    /// <summary>Checks that each chosen parameter of each method refuses a value at the call, under its own name.</summary>
    /// <returns>How many parameters it tried.</returns>
    public int ShouldRefuse<TException>(Func<ParameterInfo, bool> chosen, object? bad)
        where TException : ArgumentException
    {
        var faults = new List<string>();
        int tried = 0;
        IEnumerable<Type> types = assemblies.SelectMany(assembly => assembly.ExportedTypes).Where(type => !type.IsInterface);
        foreach (MethodBase open in types.SelectMany(MembersOf))
        {
            foreach (ParameterInfo parameter in open.GetParameters().Where(chosen))
            {
                tried++;
                Exception? error = Xunit.Record.Exception(Call(Close(open), parameter.Position, bad));
                if (error is not TException refusal || refusal.ParamName != parameter.Name)
                {
                    faults.Add($"{open.DeclaringType!.Name}: {open}, {parameter.Name}: {error?.Message ?? "accepted"}");
                }
            }
        }

        string.Join('\n', faults).Should().BeEmpty();
        return tried;
    }

    private static Type? KindOf(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : null;

    private static IEnumerable<MethodBase> MembersOf(Type type) =>
        type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors())
            .Where(
                member =>
                    !member.IsAbstract && !member.IsDefined(typeof(CompilerGeneratedAttribute))
                        && member.GetParameters().All(p => !p.ParameterType.IsByRef));

    private MethodBase Close(MethodBase member)
    {
        Type owner = member.DeclaringType!;
        if (owner.IsGenericTypeDefinition)
        {
            member = MethodBase.GetMethodFromHandle(
                member.MethodHandle, owner.MakeGenericType([.. owner.GetGenericArguments().Select(typeArgument)]).TypeHandle)!;
        }

        return member is MethodInfo { IsGenericMethodDefinition: true } method
            ? method.MakeGenericMethod([.. method.GetGenericArguments().Select(typeArgument)])
            : member;
    }

    // An expression can pass a span, which Invoke can't.
    private Action Call(MethodBase member, int position, object? bad)
    {
        Expression[] arguments =
        [
            .. member.GetParameters().Select(parameter =>
                parameter.Position == position ? Expression.Constant(bad, parameter.ParameterType)
                : parameter.IsOptional && parameter.DefaultValue is not null
                    ? Expression.Constant(parameter.DefaultValue, parameter.ParameterType)
                : parameter.IsOptional ? Expression.Default(parameter.ParameterType)
                : Good(parameter.ParameterType, parameter.Name)),
        ];
        return Expression.Lambda<Action>(member is ConstructorInfo constructor
            ? Expression.New(constructor, arguments)
            : Expression.Call(member.IsStatic ? null : Good(member.DeclaringType!, null), (MethodInfo)member, arguments)).Compile();
    }

    private Expression Good(Type type, string? name)
    {
        if (sample(type, name) is object value)
        {
            return Expression.Constant(value, type);
        }

        if (type.IsSubclassOf(typeof(Delegate)))
        {
            MethodInfo invoke = type.GetMethod("Invoke")!;
            return Expression.Lambda(
                type, Expression.Default(invoke.ReturnType), invoke.GetParameters().Select(p => Expression.Parameter(p.ParameterType)));
        }

        return type.IsValueType ? Expression.Default(type) : throw new InvalidOperationException($"The test needs a sample of {type}.");
    }
}
