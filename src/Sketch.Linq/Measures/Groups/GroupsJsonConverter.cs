using System.Text.Json;

namespace Sketch.Linq.Measures;

/// <summary>A result of <c>PerKey</c>, whatever its type arguments.</summary>
internal interface IGroups
{
    bool HasNull { get; }

    Type PublicType { get; }
}

/// <summary>
/// Writes a <c>PerKey</c> result as an ordinary dictionary, but throws a helpful error if a group is null, which JSON has no name for. It
/// applies only where the serializer goes by the run-time type, as ASP.NET Core's does.
/// </summary>
internal sealed class GroupsJsonConverter : JsonConverter<IGroups>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IGroups));

    public override IGroups Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Read the groups of PerKey as an IReadOnlyDictionary.");

    public override void Write(Utf8JsonWriter writer, IGroups value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, !value.HasNull ? options.GetTypeInfo(value.PublicType) : throw new JsonException(
            "One group of this PerKey result is null, and a JSON object has no such name. Give it one in the selector, as in " +
            "h => h.Path ?? \"\", or write the result as a list with ToList()."));
}
