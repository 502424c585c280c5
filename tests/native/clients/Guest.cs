// Runs guest.c on a small stack, amid the faults and collections that Mono handles with signals.
using System;
using System.Runtime.InteropServices;
using System.Threading;

static class Guest
{
    static volatile int[] nothing = null;
    static volatile int zero = 0;

    [DllImport("guest.so")]
    static extern void run_guest();

    static string FaultOf(Action action)
    {
        try
        {
            action();
            return "nothing";
        }
        catch (SystemException fault)
        {
            return fault.GetType().Name;
        }
    }

    static string Faults() => FaultOf(() => zero = nothing[0]) + " " + FaultOf(() => zero = 1 / zero);

    static void Main()
    {
        var guest = new Thread(() =>
        {
            run_guest();
            Console.WriteLine(Faults());
        }, 256 * 1024);
        guest.Start();
        while (!guest.Join(50))
        {
            Faults();
            GC.Collect();
        }
        Console.WriteLine(Faults());
    }
}
