namespace Sketch.Linq.Keys;

/// <summary>Reads a boxed <see cref="KeyValuePair{TKey, TValue}"/> of any types, under Native AOT too.</summary>
internal static class Pairs
{
    public static ITuple AsTuple(object pair) => (Property(pair, "Key"), Property(pair, "Value"));

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(KeyValuePair<,>))]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "The dependency above keeps both properties.")]
    private static object? Property(object pair, string name) => pair.GetType().GetProperty(name)!.GetValue(pair);
}
