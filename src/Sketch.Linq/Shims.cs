// Stand-ins for APIs that .NET 8 lacks. Outside the Vectors folder, this is the only file that depends on the target framework.
#if !NET9_0_OR_GREATER
namespace Sketch
{
    /// <summary>Stands in for System.Threading.Lock. A lock statement on it uses <see cref="Monitor"/>, as these methods do.</summary>
    internal sealed class Lock
    {
        public bool TryEnter(int millisecondsTimeout) => Monitor.TryEnter(this, millisecondsTimeout);

        public void Exit() => Monitor.Exit(this);
    }

    /// <summary>Adds the overloads of Math.BigMul that return 128 bits.</summary>
    internal static class Shims
    {
        extension(Math)
        {
            public static Int128 BigMul(long a, long b) => new((ulong)Math.BigMul(a, b, out long low), (ulong)low);

            public static UInt128 BigMul(ulong a, ulong b) => new(Math.BigMul(a, b, out ulong low), low);
        }
    }
}

namespace System.Runtime.CompilerServices
{
    /// <summary>C# 13 and later recognize this attribute by its name, so a copy works like the original.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    internal sealed class OverloadResolutionPriorityAttribute(int priority) : Attribute
    {
        public int Priority => priority;
    }
}
#endif
