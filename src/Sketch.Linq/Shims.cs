// What .NET 8 lacks. Outside of Vectors, this is the only file that knows which framework it is built for.
#if !NET9_0_OR_GREATER
namespace Sketch
{
    internal sealed class Lock
    {
        public bool TryEnter(int millisecondsTimeout) => Monitor.TryEnter(this, millisecondsTimeout);

        public void Exit() => Monitor.Exit(this);
    }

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
    /// <summary>C# 13 and later know the attribute by its name.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    internal sealed class OverloadResolutionPriorityAttribute(int priority) : Attribute
    {
        public int Priority => priority;
    }
}
#endif
