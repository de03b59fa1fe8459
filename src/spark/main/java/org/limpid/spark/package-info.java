/** The front end for Apache Spark. Its flags keep working in later releases; its classes may change. */
package org.limpid.spark;
