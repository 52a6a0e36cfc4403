using System.Reflection;

namespace Sketch.Linq.Measures;

/// <summary>Finds out whether the result of a user's aggregate would change with the state that it was read from.</summary>
internal static class SharedReferences
{
    // Following references two levels deep is enough to find the list in a result such as new Report(state.Items.AsReadOnly()).
    private const int Depth = 2;

    /// <summary>Whether the state and the result refer to the same object, other than a string, directly or through fields.</summary>
    public static bool Exist<TState, TValue>(TState state, TValue result)
    {
        if (result is null or string)
        {
            return false;
        }

        // Native AOT hides the fields of a user's struct, so we must assume that the result has some of its references.
        if (!RuntimeFeature.IsDynamicCodeSupported && typeof(TState).IsValueType)
        {
            return true;
        }

        List<object> ofState = [];
        List<object> ofResult = [];
        Collect(state, typeof(TState), Depth, opensFramework: false, ofState);
        Collect(result, typeof(TValue), Depth, opensFramework: true, ofResult);
        return ofState.Exists(ours => ofResult.Exists(theirs => ReferenceEquals(ours, theirs)));
    }

    // In a state, the fields of .NET's own collections are not followed, because even a true copy of one shares its comparer.
    private static void Collect(object? value, Type declared, int depth, bool opensFramework, List<object> found)
    {
        if (value is null or string)
        {
            return;
        }

        Type type = value.GetType();
        if (!declared.IsValueType)
        {
            found.Add(value);
            bool isFramework = type.Namespace?.StartsWith("System.", StringComparison.Ordinal) == true;
            if (depth-- == 0 || (isFramework && !opensFramework))
            {
                return;
            }
        }

        foreach (FieldInfo field in Fields.Of(type))
        {
            if (ScalarNames.OfWord(field.FieldType) is null)
            {
                Collect(field.GetValue(value), field.FieldType, depth, opensFramework, found);
            }
        }
    }
}
