namespace Sketch.Linq.Keys;

/// <summary>Creates the encoders of nullable values, tuples, records, structs and F# types where code can be generated.</summary>
[RequiresDynamicCode("Instantiates generic types over the key's members.")]
internal static class CompositeEncoder
{
    private static readonly ConcurrentDictionary<Type, Unboxer> Unboxers = new();

    [UnconditionalSuppressMessage("Trimming", "IL2091", Justification = "The struct constraint's constructor is never called.")]
    [UnconditionalSuppressMessage("Trimming", "IL2071", Justification = "As above.")]
    public static KeyEncoder<T> Create<T>(string name) =>
        Nullable.GetUnderlyingType(typeof(T)) is Type inner
            ? (KeyEncoder<T>)Activator.CreateInstance(typeof(Optional<>).MakeGenericType(inner), name)!
        : FSharpTypes.ItemsOf(typeof(T)) is Type item
            ? (KeyEncoder<T>)Activator.CreateInstance(typeof(ItemsEncoder<,>).MakeGenericType(typeof(T), item), name)!
        : new Memberwise<T>(name, MemberWriter.Compile<T>());

    /// <summary>Writes a boxed key as the encoder of <paramref name="type"/> does.</summary>
    public static WriteMembers<object> Unboxing(Type type) => UnboxerOf(type).Encode;

    private static Unboxer UnboxerOf(Type type) =>
        Unboxers.GetOrAdd(type, static exact => (Unboxer)Activator.CreateInstance(typeof(Unboxer<>).MakeGenericType(exact))!);

    private sealed class Optional<TValue>(string name) : KeyEncoder<TValue?>(name)
        where TValue : struct
    {
        public override void Encode(TValue? key, ref KeyWriter writer)
        {
            if (key is TValue value)
            {
                writer.Write(value);
            }
            else
            {
                writer.WriteTag(KeyForm.Null);
            }
        }

        internal override ulong Hash(TValue? key, in KeyHash hash) =>
            key is TValue value ? DefaultEncoder<TValue>.Get().Hash(value, in hash) : hash.OfNull;
    }

    [RequiresDynamicCode("Builds the encoders of derived records and union cases as it meets them.")]
    private sealed class Memberwise<T>(string name, WriteMembers<T> write) : KeyEncoder<T>(name)
    {
        // Set if a key may be of a derived record or a union case, whose own fields must be written too.
        private readonly Type? _extensibleType =
            !typeof(T).IsSealed && (KeyMembers.IsRecord(typeof(T)) || FSharpTypes.IsUnion(typeof(T))) ? typeof(T) : null;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Encode(T key, ref KeyWriter writer)
        {
            if (key is null)
            {
                writer.WriteTag(KeyForm.Null);
            }
            else if (!typeof(T).IsValueType && _extensibleType is not null && key.GetType() != _extensibleType)
            {
                UnboxerOf(key.GetType()).Encode(key, ref writer);
            }
            else
            {
                write(key, ref writer);
            }
        }
    }

    private abstract class Unboxer
    {
        public abstract void Encode(object key, ref KeyWriter writer);
    }

    private sealed class Unboxer<TExact> : Unboxer
    {
        public override void Encode(object key, ref KeyWriter writer) => writer.Write((TExact)key);
    }
}
